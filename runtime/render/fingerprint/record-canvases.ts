// Has every canvas of the page recorded, so that a frame's fingerprint is known before it is painted.
import {Hash} from './hash.js';
import {attach, hashArguments, Ingredient, ingredientOf} from './ingredient.js';
import {makeReady} from './pictures.js';
import {Recording} from './recording.js';
import {recordingOf, wrapContext} from './wrap-contexts.js';

type Method = (this: object, ...values: unknown[]) => unknown;

/** To call before any path or canvas is made. */
export function recordCanvases(): void {
  for (const {prototype} of [CanvasRenderingContext2D, OffscreenCanvasRenderingContext2D])
    wrapContext(prototype);
  recordBuilders();
  watchResets();
  paintBeforeReads();
}

/** Nothing is painted on this canvas until its pixels are asked for. */
export function putOffPainting(context: CanvasRenderingContext2D): void {
  recordingOf(context).mayWait = true;
}

/** The hash of what a canvas shows, a colon, and how many calls drew that. */
export function fingerprintOf(canvas: HTMLCanvasElement, background: unknown): string {
  const recording = recordingOf(canvas.getContext('2d')!);
  const hash = new Hash().text(String(background));
  recording.addTo(hash);
  return `${hash.toString()}:${recording.strokes}`;
}

export function paintNow(source: unknown): void {
  if (Object(source) === source) makeReady(ingredientOf(source as object));
}

/** `listener` gets the arguments of each call, before the method does. */
function before(
  owner: object | undefined,
  name: string,
  listener: (self: object, values: unknown[]) => void,
): void {
  const member = owner && Object.getOwnPropertyDescriptor(owner, name);
  if (!member) return;
  const kind = member.set ? 'set' : 'value';
  const native = Reflect.get(member, kind) as Method;
  Object.defineProperty(owner, name, {
    ...member,
    [kind](this: object, ...values: unknown[]) {
      listener(this, values);
      return native.apply(this, values);
    },
  });
}

/** Paths, gradients and patterns are built by calls of their own. */
function recordBuilders(): void {
  for (const {prototype} of [Path2D, CanvasGradient, CanvasPattern]) {
    for (const name of Object.keys(prototype)) {
      const id = new Hash().text(name).low;
      before(prototype, name, (built, values) => {
        const ingredient = ingredientOf(built);
        if (!ingredient) return;
        ingredient.beforeChange();
        if (!hashArguments(ingredient.content.word(id), values)) ingredient.isOpaque = true;
      });
    }
  }
  window.Path2D = class Path2D extends window.Path2D {
    constructor(...values: [path?: globalThis.Path2D | string]) {
      super(...values);
      const ingredient = attach(this, new Ingredient());
      ingredient.isOpaque = !hashArguments(ingredient.content, values);
    }
  };
}

function watchResets(): void {
  for (const {prototype} of [HTMLCanvasElement, OffscreenCanvas]) {
    for (const side of ['width', 'height']) {
      before(prototype, side, canvas => {
        const recording = ingredientOf(canvas);
        if (recording instanceof Recording) recording.reset();
      });
    }
  }
  before(OffscreenCanvas.prototype, 'transferToImageBitmap', canvas =>
    (ingredientOf(canvas) as Recording | undefined)?.forgetPicture(),
  );
  before(HTMLImageElement.prototype, 'src', image => {
    ingredientOf(image)?.beforeChange();
    attach(image, undefined);
  });
}

/** A node's `draw` is handed one of Motion Canvas's canvases, and may pass it on. */
function paintBeforeReads(): void {
  const paintAll = (_: unknown, values: unknown[]): void => values.forEach(paintNow);
  for (const name of ['toDataURL', 'toBlob', 'captureStream'])
    before(HTMLCanvasElement.prototype, name, paintNow);
  for (const {prototype} of [WebGLRenderingContext, WebGL2RenderingContext])
    for (const name of ['texImage2D', 'texSubImage2D', 'texImage3D', 'texSubImage3D'])
      before(prototype, name, paintAll);
  before(window, 'createImageBitmap', paintAll);
  const {GPUQueue} = window as {GPUQueue?: {prototype: object}};
  before(GPUQueue?.prototype, 'copyExternalImageToTexture', (_, [image]) =>
    paintNow((image as {source?: unknown}).source),
  );
  window.VideoFrame = new Proxy(VideoFrame, {
    construct: (type, values): object => (
      paintNow(values[0]),
      Reflect.construct(type, values) as object
    ),
  });
}
