// Works out why a clip cannot be shown.
import {renderError, type BacklotError} from '../../errors.js';
import {describeSource} from '../../http/label.js';
import {openClipFile} from './clip-file.js';

const CODEC_NAMES: [RegExp, string][] = [
  [/^(hevc|hvc1|hev1|dvh)/i, 'HEVC (H.265)'],
  [/^(avc|h264)/i, 'H.264'],
  [/^(prores|ap[c4])/i, 'ProRes'],
  [/^(mp4v|fmp4|xvid|divx|V_MPEG4\/ISO\/A?SP)/i, 'MPEG-4 Part 2'],
  [/theora/i, 'Theora'],
];

/** Undefined for a sound with no picture, which a `<Video>` may well play. */
export async function pictureError(url: string, name: string): Promise<BacklotError | undefined> {
  const codec = await codecOf(url);
  return codec === undefined ? undefined : codecError(name, codec);
}

/** `hasLoaded` is true if an element that asks for no CORS could open it. */
export async function clipError(
  url: string,
  name: string,
  hasLoaded: boolean,
): Promise<BacklotError> {
  const reply = await fetch(url).catch(() => undefined);
  void reply?.body?.cancel();
  const file = describeSource(name);
  if (!reply && hasLoaded) {
    return renderError(
      'media',
      `The host of ${file} sends no CORS headers, so the clip cannot be read. Set cache.capture, or load it with cache().`,
    );
  }
  // The dev server answers an unknown path with a page.
  if (!reply?.ok || reply.headers.get('content-type')?.startsWith('text/html')) {
    const status = reply && !reply.ok ? ` (HTTP ${reply.status})` : '';
    return renderError('media', `Failed to load a video: ${file}${status}. Check its URL.`);
  }
  return codecError(name, (await codecOf(url)) ?? 'of no known codec');
}

function codecError(name: string, codec: string): BacklotError {
  const file = describeSource(name);
  const input = (name.startsWith('data:') ? 'clip' : file.split('/').at(-1)!).replace(
    /["$`]/g,
    '?',
  );
  return renderError(
    'media',
    `The clip ${file} is ${codec}, and this browser cannot show it. Convert it: ffmpeg -i "${input}" -c:v libx264 -pix_fmt yuv420p -c:a aac converted.mp4`,
  );
}

async function codecOf(url: string): Promise<string | undefined> {
  const id = await openClipFile(url).then(
    async file => {
      const id = file && ((await file.track.getCodec()) ?? (await file.track.getInternalCodecId()));
      file?.close();
      return file ? String(id) : undefined;
    },
    () => sniffCodec(url),
  );
  return id && (CODEC_NAMES.find(([pattern]) => pattern.test(id))?.[1] ?? id.toUpperCase());
}

/** Ogg and AVI name their codec near the start. */
async function sniffCodec(url: string): Promise<string | undefined> {
  const reply = await fetch(url, {headers: {range: 'bytes=0-4095'}}).catch(() => undefined);
  const reader = reply?.body?.getReader();
  const head = new TextDecoder('latin1').decode((await reader?.read())?.value?.subarray(0, 4096));
  void reader?.cancel();
  return /^OggS.*?(theora)|^RIFF.{4}AVI .*?vids(\w{4})/s.exec(head)?.slice(1).join('');
}
