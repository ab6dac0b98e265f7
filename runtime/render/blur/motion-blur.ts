// Draws a frame as the mean of moments, which begin with the frame's own.
import {renderError} from '../../errors.js';
import {BetweenFrames} from '../../motion-canvas/between-frames.js';
import type {Timeline} from '../../motion-canvas/timeline.js';
import type {Picture} from '../encode/sink.js';
import {Hash} from '../fingerprint/hash.js';
import {Average} from './average.js';

/** The share of a frame's time that is averaged: a film camera's shutter of 180°. */
const SHUTTER = 0.5;

export interface DrawnFrame {
  picture: Picture;
  fingerprint: string;
}

export class MotionBlur {
  readonly #between: BetweenFrames;
  readonly #average = new Average();
  #result?: CanvasRenderingContext2D;

  /** `draw` gives the timeline's picture with its background. */
  constructor(
    private readonly timeline: Timeline,
    private readonly samples: number,
    private readonly draw: () => Promise<DrawnFrame>,
  ) {
    this.#between = new BetweenFrames(timeline.scenes);
  }

  get isNeeded(): boolean {
    return this.#between.mayMove(this.timeline.shown);
  }

  /** Without `withPixels`, only the fingerprint is right. */
  async frame(withPixels: boolean): Promise<DrawnFrame> {
    const first = await this.draw();
    const image = withPixels ? pixelsOf(first.picture) : undefined;
    if (image) this.#average.add(image.data);
    const fingerprints = [first.fingerprint];
    for (let sample = 1; sample < this.samples; sample++) {
      const {picture, fingerprint} = await this.#drawAt(sample);
      fingerprints.push(fingerprint);
      if (!image) continue;
      if (fingerprint === first.fingerprint) this.#average.repeatFirst();
      else this.#average.add(pixelsOf(picture).data);
    }
    const hasMoved = fingerprints.some(fingerprint => fingerprint !== first.fingerprint);
    if (hasMoved) await this.#checkRepeats(this.samples - 1, fingerprints.at(-1)!);
    this.#between.moveTo(this.timeline.shown, 0);
    if (image) this.#average.take();
    if (!hasMoved) return first;

    const strokes = first.fingerprint.split(':')[1];
    return {
      picture: image ? this.#pictureOf(image) : first.picture,
      fingerprint: `${new Hash().text(fingerprints.join()).toString()}:${strokes}`,
    };
  }

  #drawAt(sample: number): Promise<DrawnFrame> {
    const {shown, status} = this.timeline;
    this.#between.moveTo(shown, (SHUTTER * sample) / this.samples / status.fps);
    return this.draw();
  }

  /** A scene that goes by how often it is called would run ahead with each moment. */
  async #checkRepeats(sample: number, expected: string): Promise<void> {
    if ((await this.#drawAt(sample)).fingerprint === expected) return;
    throw renderError(
      'scene',
      `The scene ${this.timeline.moment.scene} looks different each time that one moment is drawn, so --motion-blur would change how it moves. Make its tweens and draw methods depend on time alone, not on counting or random numbers, or leave --motion-blur out.`,
    );
  }

  #pictureOf(image: ImageData): Picture {
    const {width, height, colorSpace} = image;
    const canvas = (): HTMLCanvasElement =>
      Object.assign(document.createElement('canvas'), {width, height});
    this.#result ??= canvas().getContext('2d', {colorSpace, willReadFrequently: true})!;
    this.#result.putImageData(image, 0, 0);
    return {canvas: this.#result.canvas};
  }
}

function pixelsOf({canvas}: Picture): ImageData {
  return canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height);
}
