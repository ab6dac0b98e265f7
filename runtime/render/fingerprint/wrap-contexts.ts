// Sends every call of a 2D context through its canvas's recording. A method that is not known here
// makes the canvas count by its pixels, so a browser's new ones cannot go unseen.
import {Hash} from './hash.js';
import {attach, hashArguments, Ingredient, ingredientOf} from './ingredient.js';
import {hashPicture, makeReady, PromisedPicture} from './pictures.js';
import {hashGlyphs} from './pixels.js';
import {Recording, type Call, type Context, type Natives} from './recording.js';

type Wrap = (native: Call, id: number) => (this: Context, ...values: unknown[]) => unknown;

const RECORDING = Symbol('recording');
const CREATE = Symbol('create');
const QUERIES =
  /^(constructor|measureText|isPointIn\w+|isContextLost|createImageData|get(Transform|LineDash|ContextAttributes))$/;
const STATE = /^(scale|rotate|translate|transform|setTransform|resetTransform|setLineDash)$/;
const PATH = /^(closePath|moveTo|lineTo|\w+CurveTo|arcTo|arc|ellipse|rect|roundRect)$/;

/** Hears each text that is drawn, whether or not it is painted. */
export const drawnText: {listener?: (font: string, text: string) => void} = {};

export function recordingOf(context: Context): Recording {
  const known = context as Context & {
    [RECORDING]?: Recording;
    [CREATE]: (context: Context) => Recording;
  };
  return (known[RECORDING] ??= attach(context.canvas, known[CREATE](context)));
}

export function wrapContext(prototype: object): void {
  const members = Object.entries(Object.getOwnPropertyDescriptors(prototype));
  const natives = Object.fromEntries(members.map(([name, {value}]) => [name, value])) as Natives;
  const properties = members.flatMap(([name, member]) =>
    member.set ? (name as keyof Context) : [],
  );
  const hashState = (hash: Hash, context: Context): boolean =>
    hashArguments(hash, [
      ...properties.map((name): unknown => Reflect.get(context, name)),
      context.getLineDash(),
    ]) && !readsDocument(context.filter);
  Object.assign(prototype, {
    [CREATE]: (context: Context) => new Recording(context, natives, hashState),
  });

  for (const [name, member] of members) {
    const id = new Hash().text(name).low;
    if (member.set) {
      const set = wrapSetter(name as keyof Context, Reflect.get(member, 'set') as Call, id);
      Object.defineProperty(prototype, name, {...member, set});
    } else if (typeof member.value === 'function' && !QUERIES.test(name)) {
      const value = wrapperFor(name)(member.value as Call, id);
      Object.defineProperty(prototype, name, {...member, value});
    }
  }
}

/** An SVG filter is part of the document, which no call tells of. */
function readsDocument(filter: unknown): boolean {
  return /url\(/i.test(String(filter));
}

function wrapSetter(
  name: keyof Context,
  native: Call,
  id: number,
): (this: Context, value: unknown) => void {
  const isStyle = name === 'fillStyle' || name === 'strokeStyle';
  return function (given) {
    const recording = recordingOf(this);
    let value = given;
    if (Object(given) === given && !ingredientOf(given as object)) {
      // Such as a colour, which the browser turns into text. Only it knows how.
      recording.beforeStateChange();
      native.call(this, given as never);
      value = Reflect.get(this, name);
    }
    if (isStyle)
      recording[name] = typeof value === 'object' && value ? ingredientOf(value) : undefined;
    if (name === 'filter' && readsDocument(value)) recording.becomeOpaque();
    recording.setState(id, native, [value]);
  };
}

function wrapperFor(name: string): Wrap {
  if (STATE.test(name)) return setState;
  if (PATH.test(name)) return extendPath;
  if (/^create\w+Gradient$/.test(name)) return createGradient;
  return Object.hasOwn(WRAPPERS, name) ? WRAPPERS[name]! : unknownMethod;
}

const setState: Wrap = (native, id) =>
  function (...values) {
    recordingOf(this).setState(id, native, values);
  };

const extendPath: Wrap = (native, id) =>
  function (...values) {
    recordingOf(this).extendPath(id, native, values);
  };

const createGradient: Wrap = (native, id) =>
  function (...values) {
    const gradient = native.apply(this, values as never[]) as CanvasGradient;
    const ingredient = attach(gradient, new Ingredient());
    ingredient.isOpaque = !hashArguments(ingredient.content.word(id), values);
    return gradient;
  };

const unknownMethod: Wrap = (native, id) =>
  function (...values) {
    const recording = recordingOf(this);
    recording.beginStroke(id);
    recording.becomeOpaque();
    return native.apply(this, values as never[]);
  };

function paint(recording: Recording, hash: Hash, native: Call, values: unknown[]): void {
  if (!hashArguments(hash, values, recording.log)) recording.becomeOpaque();
  recording.paint(native, values);
}

const paintRect: Wrap = (native, id) =>
  function (...values) {
    const recording = recordingOf(this);
    paint(recording, recording.beginStroke(id), native, values);
  };

const paintPath: Wrap = (native, id) =>
  function (...values) {
    const recording = recordingOf(this);
    paint(recording, recording.beginStroke(id, typeof values[0] !== 'object'), native, values);
  };

const paintText: Wrap = (native, id) =>
  function (...values) {
    const text = (values[0] = String(values[0]));
    if (!text) return;
    const [recording, {font}] = [recordingOf(this), this];
    drawnText.listener?.(font, text);
    paint(
      recording,
      recording.beginStroke(id).text(font).add(hashGlyphs(font, text)),
      native,
      values,
    );
  };

const drawImage: Wrap = (native, id) => {
  function draw(this: Context, ingredient: Ingredient | undefined, values: unknown[]): void {
    makeReady(ingredient);
    native.apply(this, values as never[]);
  }
  return function (source, ...place) {
    const recording = recordingOf(this);
    // The browser has the right error for this.
    if (Object(source) !== source) return native.call(this, source as never, ...(place as never[]));
    const picture = new Hash();
    const ingredient = hashPicture(picture, source as CanvasImageSource);
    if (!hashArguments(recording.beginStroke(id).add(picture), place)) recording.becomeOpaque();
    if (!ingredient || ingredient === recording) recording.paintNow();
    for (const input of ingredient instanceof PromisedPicture ? ingredient.inputs : [ingredient]) {
      if (recording.log) input!.holdFor(recording.log);
      if (input instanceof Recording && input !== recording) recording.strokes += input.strokes;
    }
    return recording.paint(draw, [ingredient, [source, ...place]]);
  };
};

function covers(canvas: HTMLCanvasElement, [x, y, width, height]: unknown[]): boolean {
  const [left, top] = [Number(x), Number(y)];
  return (
    Math.max(left, top) <= 0 &&
    Number.isFinite(Number(width) + Number(height)) &&
    left + Number(width) >= canvas.width &&
    top + Number(height) >= canvas.height
  );
}

const WRAPPERS: Record<string, Wrap> = {
  save: () =>
    function () {
      recordingOf(this).save();
    },
  restore: () =>
    function () {
      recordingOf(this).restore();
    },
  reset: native =>
    function () {
      recordingOf(this).reset();
      native.call(this);
    },
  beginPath: native =>
    function () {
      recordingOf(this).beginPath(native);
    },
  clip: (native, id) =>
    function (...values) {
      const recording = recordingOf(this);
      recording.setState(id, native, values, typeof values[0] !== 'object');
      recording.isClipped = true;
    },
  fill: paintPath,
  stroke: paintPath,
  fillRect: paintRect,
  strokeRect: paintRect,
  fillText: paintText,
  strokeText: paintText,
  drawImage,
  clearRect: (native, id) =>
    function (...values) {
      const recording = recordingOf(this);
      if (!recording.isClipped && covers(this.canvas, values) && this.getTransform().isIdentity)
        recording.clear(native, values);
      else paint(recording, recording.beginStroke(id), native, values);
    },
  getImageData: native =>
    function (...values) {
      recordingOf(this).paintNow();
      return native.apply(this, values as never[]);
    },
  putImageData: (native, id) =>
    function (data, ...place) {
      const [recording, pixels] = [recordingOf(this), data as ImageData];
      recording.paintNow();
      if (place.length === 2 && covers(this.canvas, [...place, pixels.width, pixels.height]))
        recording.forgetPicture();
      const hash = recording.beginStroke(id).pixels(pixels).text(pixels.colorSpace);
      if (!hashArguments(hash, place)) recording.becomeOpaque();
      native.call(this, data as never, ...(place as never[]));
    },
  // A pattern keeps a copy of its picture.
  createPattern: (native, id) =>
    function (source, ...rest) {
      const ingredient = new Ingredient();
      if (Object(source) === source)
        makeReady(hashPicture(ingredient.content.word(id), source as CanvasImageSource));
      ingredient.isOpaque = !hashArguments(ingredient.content, rest);
      const pattern = native.call(this, source as never, ...(rest as never[])) as object | null;
      if (pattern) attach(pattern, ingredient);
      return pattern;
    },
};
