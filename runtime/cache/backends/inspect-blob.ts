import {BINARY, HEAD_SIZE, mayHideSvg, saysNothing} from '../reply-check.js';
import type {MediaFacts} from '../types.js';
import {WAV_HEAD_SIZE, wavRepairOf} from '../wav.js';

const SVG = /^[^<]{0,9}(<[?!][^>]*>\s*)*<svg/;
// Each row is a type and how its bytes begin. Browsers sniff among raster
// images and among media formats by themselves, so only the common types are needed.
const SIGNATURES: [string, RegExp][] = [
  ['image/png', /^.PNG/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8/],
  ['image/webp', /^RIFF.{4}WEBP/s],
  ['image/avif', /^.{4}ftypavi/s],
  ['image/svg+xml', SVG],
  ['audio/wav', /^RIFF.{4}WAVE/s],
  ['audio/mpeg', /^(ID3|\xff[\xe2-\xfb])/],
  ['audio/ogg', /^OggS/],
  ['audio/flac', /^fLaC/],
  ['video/mp4', /^.{4}ftyp/s],
  ['video/webm', /^.E\xdf\xa3/],
  ['font/woff2', /^wOF2/],
  ['application/json', /^\s*\{\s*"/],
];

/** The first bytes, a character for each. */
export async function headOf(blob: Blob): Promise<string> {
  return String.fromCharCode(...new Uint8Array(await blob.slice(0, HEAD_SIZE).arrayBuffer()));
}

export async function typeOfBlob(blob: Blob, name: string): Promise<string> {
  const stated = saysNothing(blob.type) ? undefined : blob.type.split(';')[0]!;
  const head = await headOf(blob);
  if (stated && mayHideSvg(stated) && SVG.test(head)) return 'image/svg+xml';
  if (stated && !(stated.startsWith('text/') && BINARY.test(head))) return stated;
  const row =
    SIGNATURES.find(([, signature]) => signature.test(head)) ??
    SIGNATURES.find(([type]) => !stated && name.endsWith(`.${type.split(/\W/)[1]}`));
  return row?.[0] ?? stated ?? 'application/octet-stream';
}

/** Gives no facts for a file that the browser cannot open, or where there is no document. */
export function measureMedia(url: string, mimeType: string): Promise<MediaFacts> {
  return new Promise(resolve => {
    if (!globalThis.document || !/^(image|audio|video)/.test(mimeType)) return resolve({});
    const image = new Image();
    const video = document.createElement('video');
    image.onload = () => resolve({width: image.width, height: image.height});
    video.onloadedmetadata = () => {
      const {duration, videoWidth: width, videoHeight: height} = video;
      resolve(width ? {duration, width, height} : {duration});
      video.src = '';
    };
    const element = mimeType.startsWith('image') ? image : video;
    element.onerror = () => resolve({});
    element.src = url;
  });
}

/** A sound WAV in place of bare samples or one with no length. Any other blob stays as it is. */
export async function playable(blob: Blob): Promise<Blob> {
  const bytesOf = async (from: number, length: number): Promise<Uint8Array<ArrayBuffer>> =>
    new Uint8Array(await blob.slice(from, from + length).arrayBuffer());
  const repair = wavRepairOf(await bytesOf(0, WAV_HEAD_SIZE), blob.size, blob.type);
  if (!repair) return blob;
  const bytes = await bytesOf(repair.skip, repair.length);
  const samples = repair.swap ? bytes.map((_, at) => bytes[at ^ 1]!) : bytes;
  return new Blob([repair.header, samples], {type: 'audio/wav'});
}
