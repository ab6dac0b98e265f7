// Finds out what a node's own `draw` writes, by letting it draw on a context that only takes notes.
import type {Node} from '@motion-canvas/2d';
import {ownNodeName} from './fork.js';

/** Motion Canvas's classes whose drawing is known without a look. */
const KNOWN = /^(Node|Layout|Shape|Curve|Grid|Img|Video|Txt|TxtLeaf)$/;
const PAINTING = ['fill', 'stroke', 'fillRect', 'strokeRect', 'drawImage', 'putImageData'];
/** A node that has never written is passed over this many times, and ever more if it copies a canvas. */
const PATIENCE = 4;

/** One call of `fillText` or `strokeText`. */
export interface Writing {
  text: string;
  x: number;
  y: number;
  maxWidth?: number;
  /** From the call's space to the node's own. */
  matrix: DOMMatrix;
  alpha: number;
  style: Pick<
    CanvasRenderingContext2D,
    'font' | 'textAlign' | 'textBaseline' | 'direction' | 'letterSpacing'
  >;
}

export interface OwnDrawing {
  writings: Writing[];
  /** True if it paints more than text. */
  isPainted: boolean;
  /** True if it copies a canvas, as from WebGL, which may have been costly to fill. */
  copiesCanvas: boolean;
}

interface Known {
  drawing: OwnDrawing;
  state?: object;
  /** After how many calls it is asked again, and how many of those are still to come. */
  pause: number;
  skips: number;
}

interface Drawable {
  draw(context: CanvasRenderingContext2D): void;
  drawChildren?(context: CanvasRenderingContext2D): void;
  /** Of `Code`, which makes a new one whenever it would draw something else. */
  drawingInfo?(): object;
}

const ownDrawers = new WeakMap<object, boolean>();
const known = new WeakMap<Node, Known>();
let notepad: CanvasRenderingContext2D | undefined;

/** The same object for as long as it is known to hold. Undefined for a node of Motion Canvas's own drawing. */
export function ownDrawingOf(node: Node): OwnDrawing | undefined {
  if (!drawsItself(node)) return undefined;
  const drawable = node as unknown as Drawable;
  const [last, state] = [known.get(node), drawable.drawingInfo?.()];
  if (last && (state ? state === last.state : last.skips-- > 0)) return last.drawing;
  const drawing = takeNotes(drawable);
  const hasWritten = drawing.writings.length > 0 || last?.pause === 0;
  const longer = drawing.copiesCanvas ? 2 * (last?.pause ?? PATIENCE) : PATIENCE;
  const pause = hasWritten ? 0 : longer;
  known.set(node, {drawing, state, pause, skips: pause});
  return drawing;
}

function drawsItself(node: Node): boolean {
  const overrides = (owner: object | null): boolean =>
    !!owner &&
    !KNOWN.test(ownNodeName(owner) ?? '') &&
    (Object.hasOwn(owner, 'draw') ||
      Object.hasOwn(owner, 'drawShape') ||
      overrides(Object.getPrototypeOf(owner) as object | null));
  const prototype = Object.getPrototypeOf(node) as object;
  if (!ownDrawers.has(prototype)) ownDrawers.set(prototype, overrides(prototype));
  return ownDrawers.get(prototype)! || Object.hasOwn(node, 'draw');
}

function takeNotes(node: Drawable): OwnDrawing {
  const drawing: OwnDrawing = {writings: [], isPainted: false, copiesCanvas: false};
  const context = (notepad ??= document.createElement('canvas').getContext('2d')!);
  context.reset();
  const write = (text: unknown, x: number, y: number, maxWidth?: number): void => {
    const {font, textAlign, textBaseline, direction, letterSpacing, globalAlpha: alpha} = context;
    const style = {font, textAlign, textBaseline, direction, letterSpacing};
    const matrix = context.getTransform();
    drawing.writings.push({text: String(text), x, y, maxWidth, matrix, alpha, style});
  };
  const paint = (source: unknown): void => {
    drawing.isPainted = true;
    drawing.copiesCanvas ||=
      source instanceof HTMLCanvasElement || source instanceof OffscreenCanvas;
  };
  Object.assign(context, Object.fromEntries(PAINTING.map(name => [name, paint])), {
    fillText: write,
    strokeText: write,
  });
  // The children are looked at in their turn.
  node.drawChildren = () => undefined;
  try {
    node.draw(context);
  } catch {
    // It may need the real canvas. If it fails there too, the first picture of it says so.
  } finally {
    delete node.drawChildren;
  }
  return drawing;
}
