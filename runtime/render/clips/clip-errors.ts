// Works out why a clip cannot be shown, or not as it should be.
import {isBacklotError, renderError, type BacklotError} from '../../errors.js';
import type {FindingDraft} from '../../findings.js';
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

/** `hasLoaded` is true if an element that asks for no CORS could open it. `time` is where it failed. */
export async function clipError(
  url: string,
  name: string,
  hasLoaded: boolean,
  time = 0,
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
  return (
    (await damageError(url, name, time)) ??
    codecError(name, (await codecOf(url)) ?? 'of no known codec')
  );
}

export function editListError(name: string): BacklotError {
  return renderError(
    'media',
    `The clip ${describeSource(name)} was cut with an edit list, and this browser cannot find its frames. Convert it: ${conversionOf(name)}`,
  );
}

export function hdrFinding(name: string): FindingDraft {
  const toneMap =
    'zscale=t=linear:npl=100,format=gbrpf32le,zscale=p=bt709,tonemap=hable,zscale=t=bt709:m=bt709:r=tv,format=yuv420p';
  return {
    code: 'HDR_CLIP',
    message: `The clip ${describeSource(name)} is HDR and the video is not, so it may look dark or washed out. Convert it: ffmpeg -i "${inputOf(name)}" -vf ${toneMap} converted.mp4`,
  };
}

/** If the browser knows its codec, the fault is the file's. */
async function damageError(
  url: string,
  name: string,
  time: number,
): Promise<BacklotError | undefined> {
  try {
    const file = await openClipFile(url, name);
    const isKnown = await file?.track.canDecode().finally(() => file.close());
    if (!isKnown) return undefined;
  } catch (error) {
    return isBacklotError(error) ? error : undefined;
  }
  return renderError(
    'media',
    `The clip ${describeSource(name)} is damaged: decoding failed near ${time.toFixed(1)} s. Copy or export it again, or save what is left: ${conversionOf(name)}`,
  );
}

function codecError(name: string, codec: string): BacklotError {
  return renderError(
    'media',
    `The clip ${describeSource(name)} is ${codec}, and this browser cannot show it. Convert it: ${conversionOf(name)}`,
  );
}

function conversionOf(name: string): string {
  return `ffmpeg -i "${inputOf(name)}" -c:v libx264 -pix_fmt yuv420p -c:a aac converted.mp4`;
}

/** The file's name, safe between a shell's quotes. */
function inputOf(name: string): string {
  const file = name.startsWith('data:') ? 'clip' : describeSource(name).split('/').at(-1)!;
  return file.replace(/["$`]/g, '?');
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
