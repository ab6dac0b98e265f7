import type {MediaFacts} from '../types.js';

// Each row: a type, how its bytes begin, and its file extensions. Browsers sniff among raster
// images and among media formats by themselves, so only the common types are needed.
const SIGNATURES: [string, RegExp, string][] = [
  ['image/png', /^.PNG/, 'png'],
  ['image/jpeg', /^\xff\xd8\xff/, 'jpe?g'],
  ['image/gif', /^GIF8/, 'gif'],
  ['image/webp', /^RIFF.{4}WEBP/s, 'webp'],
  ['image/avif', /^.{4}ftypavi/s, 'avif'],
  ['image/svg+xml', /^[^<]{0,9}(<[?!][^>]*>\s*)*<svg/, 'svg'],
  ['audio/wav', /^RIFF.{4}WAVE/s, 'wav'],
  ['audio/mpeg', /^(ID3|\xff[\xe2-\xfb])/, 'mp3'],
  ['audio/ogg', /^OggS/, 'ogg'],
  ['video/mp4', /^.{4}ftyp/s, 'mp4'],
  ['video/webm', /^.E\xdf\xa3/, 'webm'],
  ['font/woff2', /^wOF2/, 'woff2'],
  ['application/json', /^\s*\{\s*"/, 'json'],
];

export async function typeOfBlob(blob: Blob, name: string): Promise<string> {
  if (/^(?!.*octet-stream)./.test(blob.type)) return blob.type.split(';')[0]!;
  const head = String.fromCharCode(...new Uint8Array(await blob.slice(0, 1024).arrayBuffer()));
  const row =
    SIGNATURES.find(([, signature]) => signature.test(head)) ??
    SIGNATURES.find(([, , extension]) => new RegExp(`\\.${extension}$`, 'i').test(name));
  return row?.[0] ?? 'application/octet-stream';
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
