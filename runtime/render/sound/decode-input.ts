// Decodes the sound of a file: as a stream, or whole if the media library or WebCodecs cannot.
import {renderError, isBacklotError} from '../../errors.js';
import {describeSource} from '../../http/label.js';
import type {Part} from '../../media/joined-parts.js';
import {
  AudioSampleSink,
  MATROSKA,
  MP4,
  QTFF,
  WEBM,
  type AudioSample,
  type Input,
} from '../../vendor/mediabunny-sound.js';
import {foldDown} from './fold-down.js';
import type {Chunk, SoundFile} from './sound-reader.js';
import {SAMPLE_RATE, type Stereo} from './stereo.js';
import {timedSamples} from './timed-samples.js';

const TIMED_FORMATS: unknown[] = [MP4, QTFF, WEBM, MATROSKA];
// Seconds. A decoder that starts midway needs a few packets to get right.
const RUN_UP = 0.25;
// At 46 MB a minute, more would crash the page.
const MOST_MINUTES_WHOLE = 20;

type Stream = Omit<SoundFile, 'close'>;

/** `part` is what `input` covers of the file at `url`, if not all. */
export async function decodeInput(input: Input, url: string, part?: Part): Promise<SoundFile> {
  let stream = await openStream(input, url).catch((error: unknown) => {
    if (isBacklotError(error)) throw error;
  });
  const sampleRate = stream?.sampleRate ?? SAMPLE_RATE;
  let whole: Stereo | undefined;

  async function* chunksFrom(sample: number): AsyncGenerator<Chunk, void> {
    try {
      if (stream) return yield* stream.chunksFrom(sample);
    } catch {
      // WebCodecs gives up at a damaged packet, where the browser's other decoder may go on.
      stream = undefined;
    }
    yield {start: 0, samples: (whole ??= await decodeWhole(input, url, sampleRate, part))};
  }
  return {sampleRate, chunksFrom, close: () => input.dispose()};
}

async function openStream(input: Input, url: string): Promise<Stream | undefined> {
  const track = await input.getPrimaryAudioTrack();
  if (!track && (await input.getPrimaryVideoTrack()))
    throw renderError(
      'media',
      `${describeSource(url)} is a video with no sound. Play another file, or leave it out.`,
    );
  if (!track || !(await track.canDecode())) return undefined;
  const sink = new AudioSampleSink(track);
  // As for its pictures, so that both stay in step.
  const zero = Math.max(0, await input.getFirstTimestamp());
  const sampleRate = await decodedRateOf(sink);
  if (!sampleRate) return undefined;
  const samplesFrom = TIMED_FORMATS.includes(await input.getFormat())
    ? timedSamples(track, (await track.getPreRollDuration()) ?? 0)
    : (time: number): AsyncGenerator<AudioSample, void> => sink.samples(time);

  return {
    sampleRate,
    async *chunksFrom(first) {
      for await (const sample of samplesFrom(zero + first / sampleRate - RUN_UP)) {
        const start = Math.round((sample.timestamp - zero) * sampleRate);
        const samples = foldDown(channelsOf(sample));
        sample.close();
        if (sample.sampleRate !== sampleRate) throw unreadable(url);
        yield {start, samples};
      }
    },
  };
}

/** The header of HE-AAC may state half of it. */
async function decodedRateOf(sink: AudioSampleSink): Promise<number | undefined> {
  for await (const sample of sink.samples()) {
    sample.close();
    return sample.sampleRate;
  }
  return undefined;
}

function channelsOf(sample: AudioSample): Float32Array[] {
  return Array.from({length: sample.numberOfChannels}, (_, planeIndex) => {
    const channel = new Float32Array(sample.numberOfFrames);
    sample.copyTo(channel, {planeIndex, format: 'f32-planar'});
    return channel;
  });
}

async function decodeWhole(
  input: Input,
  url: string,
  sampleRate: number,
  part?: Part,
): Promise<Stereo> {
  if ((await input.computeDuration().catch(() => 0)) > MOST_MINUTES_WHOLE * 60)
    throw renderError(
      'media',
      `${describeSource(url)} is damaged, or in a format that this browser cannot stream, and is too long to decode whole. Convert it to Opus, FLAC or WAV.`,
    );
  try {
    const file = await (await fetch(url)).blob();
    const bytes = await file.slice(part?.start, part && part.start + part.length).arrayBuffer();
    const buffer = await new OfflineAudioContext(1, 1, sampleRate).decodeAudioData(bytes);
    return foldDown(
      Array.from({length: buffer.numberOfChannels}, (_, index) => buffer.getChannelData(index)),
    );
  } catch {
    throw unreadable(url);
  }
}

export function unreadable(url: string): Error {
  return renderError(
    'media',
    `${describeSource(url)} cannot be read as audio. Check that it exists and that the browser can play it.`,
  );
}
