// The pixels that FFmpeg is given: 4:2:0 for H.264 and VP9, and RGBA for ProRes, which keeps more of the colour.
import {rawFrameOf, type Span} from './frame-patch.js';
import type {Picture, PictureFormat} from './sink.js';
import {yuvPictureFor} from './yuv-picture.js';

export interface RawFrames {
  frame: Uint8Array;
  /** Brings `frame` up to date, and gives the bytes that may have changed. */
  update(picture: Picture): Promise<Span[]>;
}

export async function yuvFrames({width, height}: PictureFormat): Promise<RawFrames> {
  const [yuv, frame] = [await yuvPictureFor(width, height), rawFrameOf(width, height)];
  return {
    frame,
    async update(picture) {
      const {top, rows} = await yuv.update(picture);
      return rows ? yuv.copyRows(top, rows, frame) : [];
    },
  };
}

export function rgbaFrames({width, height}: PictureFormat): RawFrames {
  const frame = new Uint8Array(width * height * 4);
  return {
    frame,
    update({canvas}) {
      const context = canvas.getContext('2d')!;
      frame.set(context.getImageData(0, 0, width, height, {colorSpace: 'srgb'}).data);
      return Promise.resolve([[0, frame.length]]);
    },
  };
}
