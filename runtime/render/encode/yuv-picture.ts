// Left to itself, the browser converts a canvas with a matrix and range that differ by version, and
// converts all of it. This gives limited-range BT.709, touches only what changed, and says what that is.
import {BT709} from '../packets.js';
import type {Span} from './frame-patch.js';
import type {Picture} from './sink.js';

const [KR, KB] = [0.2126, 0.0722];
const KG = 1 - KR - KB;
/** For Y, U and V: the weights of red, green and blue, and the value of black. */
const PLANES = [
  {weights: [KR, KG, KB].map(k => (k * 219) / 255), black: 16},
  {weights: [-KR, -KG, 1 - KB].map(k => (k / (1 - KB)) * (112 / 255)), black: 128},
  {weights: [1 - KR, -KG, -KB].map(k => (k / (1 - KR)) * (112 / 255)), black: 128},
];
const ONE = 2 ** 15;
const WEIGHT_BYTES = 256;
// The converter reads this far past a picture's end.
const SLACK = 64;
const WASM_PAGE = 65_536;

interface Converter {
  convert(...addresses: number[]): void;
  top: WebAssembly.Global<'i32'>;
  bottom: WebAssembly.Global<'i32'>;
}

/** The rows that differ from the frame before. Both numbers are even. */
interface RowRange {
  top: number;
  rows: number;
}

let shared: Promise<YuvPicture> | undefined;

/** A page has one size of picture. The first update after this covers all of it. */
export async function yuvPictureFor(width: number, height: number): Promise<YuvPicture> {
  const picture = await (shared ??= YuvPicture.create(width, height));
  picture.forget();
  return picture;
}

export class YuvPicture {
  readonly #stride: number;
  readonly #evenHeight: number;
  readonly #pixelBytes: number;
  /** Where this frame's pixels and the last one's are. They swap. */
  readonly #pixels: number[];
  readonly #planes: PlaneLayout[];
  readonly #memory: WebAssembly.Memory;
  #converter!: Converter;
  #weighedFor?: string;

  private constructor(
    private readonly width: number,
    private readonly height: number,
  ) {
    const stride = (this.#stride = Math.ceil(width / 8) * 8);
    const rows = (this.#evenHeight = height + (height % 2));
    const size = (this.#pixelBytes = Math.ceil((width * rows) / 4) * 16 + SLACK);
    this.#pixels = [WEIGHT_BYTES, WEIGHT_BYTES + size];
    const y = WEIGHT_BYTES + 2 * size;
    this.#planes = [
      {offset: y, stride},
      {offset: y + stride * rows, stride: stride / 2},
      {offset: y + stride * rows * 1.25, stride: stride / 2},
    ];
    this.#memory = new WebAssembly.Memory({
      initial: Math.ceil((y + stride * rows * 1.5) / WASM_PAGE),
    });
  }

  static async create(width: number, height: number): Promise<YuvPicture> {
    const {default: bytes} = await import('../../vendor/yuv-wasm.js');
    const picture = new YuvPicture(width, height);
    const {instance} = await WebAssembly.instantiate(bytes, {page: {memory: picture.#memory}});
    picture.#converter = instance.exports as unknown as Converter;
    return picture;
  }

  forget(): void {
    this.#weighedFor = undefined;
  }

  /** With `withAlpha`, colours are kept apart from their transparency, and are otherwise laid over the background. */
  async update({canvas, background = [0, 0, 0]}: Picture, withAlpha = false): Promise<RowRange> {
    const [now, before] = this.#pixels.reverse() as [number, number];
    const pixels = new Uint8Array(this.#memory.buffer, now, this.#pixelBytes);
    const isBgr = await this.#read(canvas, pixels, withAlpha);

    const weighing = [isBgr, background].join();
    const isNew = weighing !== this.#weighedFor;
    if (isNew) this.#writeWeights(isBgr, background);
    this.#weighedFor = weighing;
    const planes = this.#planes.map(({offset}) => offset);
    const {top, bottom} = this.#converter;
    this.#converter.convert(
      now,
      before,
      this.width * 4,
      this.#evenHeight,
      ...planes,
      this.#stride,
      +isNew,
    );
    return bottom.value ? {top: top.value, rows: bottom.value - top.value} : {top: 0, rows: 0};
  }

  toVideoFrame(timing: {timestamp: number; duration: number}): VideoFrame {
    return new VideoFrame(this.#memory.buffer, {
      ...this.#frameInit,
      ...timing,
      layout: this.#planes,
    });
  }

  /** The transparency as the luma of a picture, which is how WebM carries it. */
  toAlphaFrame(timing: {timestamp: number; duration: number}): VideoFrame {
    const count = this.width * this.height;
    const pixels = new Uint8Array(this.#memory.buffer, this.#pixels[0], count * 4);
    const planes = new Uint8Array(count * 1.5).fill(128, count);
    for (let at = 0; at < count; at++) planes[at] = pixels[at * 4 + 3]!;
    return new VideoFrame(planes, {
      ...this.#frameInit,
      ...timing,
      transfer: [planes.buffer],
    } as VideoFrameBufferInit);
  }

  /** Puts rows in their place in `frame`, which has Y, U and V with no padding, and gives those places. */
  copyRows(top: number, rows: number, frame: Uint8Array): Span[] {
    const memory = new Uint8Array(this.#memory.buffer);
    let next = 0;
    return this.#planes.map(({offset, stride}, index) => {
      const plane = next;
      const step = index ? 2 : 1;
      const width = this.width / step;
      for (let row = top / step; row < (top + rows) / step; row++) {
        const start = offset + row * stride;
        frame.set(memory.subarray(start, start + width), plane + row * width);
      }
      next += (width * this.height) / step;
      return [plane + (top / step) * width, plane + ((top + rows) / step) * width];
    });
  }

  /** True if blue comes first. */
  async #read(canvas: HTMLCanvasElement, pixels: Uint8Array, withAlpha: boolean): Promise<boolean> {
    const {width, height} = this;
    if (withAlpha) {
      pixels.set(
        canvas.getContext('2d')!.getImageData(0, 0, width, height, {colorSpace: 'srgb'}).data,
      );
      return false;
    }
    // This way is several times quicker, and gives colours multiplied by their alpha.
    const frame = new VideoFrame(canvas, {timestamp: 0});
    const format =
      frame.colorSpace.primaries === 'bt709'
        ? /^(BGR|RGB)/.exec(frame.format ?? '')?.[0]
        : undefined;
    const conversion = format ? {} : ({format: 'RGBA', colorSpace: 'srgb'} as const);
    await frame.copyTo(pixels, {rect: {x: 0, y: 0, width, height}, ...conversion});
    frame.close();
    return format === 'BGR';
  }

  get #frameInit(): Omit<VideoFrameBufferInit, 'timestamp'> {
    return {format: 'I420', codedWidth: this.width, codedHeight: this.height, colorSpace: BT709};
  }

  /** The background shows where alpha is missing, which is one more linear term. */
  #writeWeights(isBgr: boolean, background: number[]): void {
    for (const [index, {weights, black}] of PLANES.entries()) {
      const [red, green, blue] = weights as [number, number, number];
      const behind = weights.reduce(
        (sum, weight, channel) => sum + weight * background[channel]!,
        0,
      );
      const pairs = [isBgr ? [blue, red] : [red, blue], [green, -behind / 255]];
      const vectors = new Int16Array(this.#memory.buffer, index * 48, 16);
      vectors.forEach(
        (_, lane) => (vectors[lane] = Math.round(pairs[lane >> 3]![lane % 2]! * ONE)),
      );
      // Chroma is summed over four pixels.
      const constant = (black + behind + 0.5) * ONE * (index ? 4 : 1);
      new Int32Array(this.#memory.buffer, index * 48 + 32, 4).fill(Math.round(constant));
    }
  }
}
