import type {RenderPage} from './protocol.js';

export interface Clip {
  width: number;
  height: number;
  fps: number;
  firstFrame: number;
  frames: number;
}

/** Takes a clip's frames in order. */
export interface Sink {
  add(canvas: HTMLCanvasElement, index: number): Promise<void>;
  finish(): Promise<void>;
}

/** Through the browser's driver, since the browser keeps the body of every request that it sends. */
export async function write(position: number, bytes: Uint8Array): Promise<void> {
  await (window as unknown as RenderPage).backlotWrite(position, toBase64(bytes));
}

function toBase64(bytes: Uint8Array & {toBase64?: () => string}): string {
  if (bytes.toBase64) return bytes.toBase64();
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192) {
    text += String.fromCharCode(...bytes.subarray(start, start + 8192));
  }
  return btoa(text);
}
