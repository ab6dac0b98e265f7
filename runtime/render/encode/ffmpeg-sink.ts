import type {RenderPage} from '../protocol.js';
import {toBase64, type PictureFormat, type Sink} from './sink.js';
import {yuvPictureFor} from './yuv-picture.js';

/** Getting pixels out of the browser is the slow part, so only the rows that changed go. */
export async function createFfmpegSink({width, height}: PictureFormat): Promise<Sink> {
  const yuv = await yuvPictureFor(width, height);
  let sent = Promise.resolve();
  async function send(top: number, rows: number): Promise<void> {
    const data = toBase64(yuv.copyRows(top, rows));
    await sent;
    sent = (window as unknown as RenderPage).backlotFrame({top, rows, data});
  }
  return {
    async add(picture) {
      const {top, rows} = await yuv.update(picture);
      await send(top, rows);
    },
    repeat: () => send(0, 0),
    finish: async () => void (await sent),
  };
}
