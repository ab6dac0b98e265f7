import {reviveError, type SerializedError} from '../errors.js';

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

/** As a Blob, since the browser's driver would keep a copy of any other kind of body. */
export async function post(url: string, query: string, body: Blob): Promise<void> {
  const response = await fetch(`${url}?${query}`, {method: 'POST', body});
  const {error} = (await response.json()) as {error?: SerializedError};
  if (error) throw reviveError(error);
}
