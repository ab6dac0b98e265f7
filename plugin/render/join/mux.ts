// Writes an MP4, M4A, MOV or WebM.
import type {Packet} from '../../../runtime/render/packets.js';
import {toWebVtt} from '../../../runtime/subtitles/file-formats.js';
import {
  MovOutputFormat,
  Mp4OutputFormat,
  Output as Muxer,
  StreamTarget,
  TextSubtitleSource,
  WebMOutputFormat,
} from '../../vendor/mediabunny.js';
import type {Output} from '../output/output.js';
import type {Joining} from './joining.js';
import {languageCodeOf} from './language-code.js';
import {TextTracks} from './mp4-text-tracks.js';
import {addPictureTrack, addSoundTrack} from './packet-tracks.js';
import {WebmDetails} from './webm-details.js';

/** The muxer keeps at least this many bytes in an MP4's index for each packet that it is told of. */
const INDEX_BYTES_PER_PACKET = 16;

export async function mux(
  packets: AsyncIterable<Packet>,
  joining: Joining,
  output: Pick<Output, 'write'>,
): Promise<void> {
  const {format, fps, segments, sounds, details} = joining;
  const extras = format === 'webm' ? new WebmDetails(joining) : new TextTracks(joining);
  const isIso = extras instanceof TextTracks;
  let size = 0;
  const stream = new WritableStream<{data: Uint8Array; position: number}>({
    write({data, position}) {
      output.write(position, data);
      size = Math.max(size, position + data.length);
    },
  });
  const IsoFormat = format === 'mov' ? MovOutputFormat : Mp4OutputFormat;
  const muxer = new Muxer({
    format: isIso
      ? // Room for the index is kept at the front, so that the file starts fast and still streams to disk.
        new IsoFormat({fastStart: 'reserve', metadataFormat: 'mdir', ...extras.listeners})
      : new WebMOutputFormat(extras.listeners),
    target: new StreamTarget(stream, {chunked: true, chunkSize: 2 ** 21}),
  });
  // The library's own tag for a description is one that FFmpeg does not read in an MP4.
  const {title, description = null} = details;
  muxer.setMetadataTags(isIso ? {title, raw: {desc: description}} : extras.tags);

  const spare = isIso ? Math.ceil(extras.indexBytes / INDEX_BYTES_PER_PACKET) : 0;
  const addPicture = segments.length ? addPictureTrack(muxer, joining, spare) : undefined;
  const tracks = sounds.map(sound => addSoundTrack(muxer, sound, joining, addPicture ? 0 : spare));
  const addSubtitles = isIso ? undefined : addWebVttTracks(muxer, joining);
  await muxer.start();
  await addSubtitles?.();

  try {
    // The muxer holds one track's packets until the others catch up, so sound keeps pace.
    for await (const packet of packets) {
      for (const track of tracks) await track.addUpTo(packet.time / fps);
      await addPicture!(packet);
    }
    for (const track of tracks) await track.addUpTo(Infinity);
  } finally {
    for (const track of tracks) track.close();
  }
  await muxer.finalize();
  await extras.addTo(output, size);
}

/** Gives a function that adds their cues, to call once the muxer has started. */
function addWebVttTracks(muxer: Muxer, {subtitles}: Joining): () => Promise<void> {
  const tracks = subtitles.map(({language, name, cues}) => {
    const source = new TextSubtitleSource('webvtt');
    const languageCode = languageCodeOf(language);
    muxer.addSubtitleTrack(source, {languageCode, name, disposition: {default: false}});
    return {source, text: toWebVtt(cues)};
  });
  return async () => {
    for (const {source, text} of tracks) {
      await source.add(text);
      source.close();
    }
  };
}
