// Lists what a scene would draw, and paints nothing. Nodes are told by their members, since importing
// their classes would put them into the bundle of every render.
import type {
  Camera,
  CanvasStyle,
  Curve,
  Latex,
  Layout,
  Node,
  Scene2D,
  Shape,
  SVG,
  Txt,
} from '@motion-canvas/2d';
import type {BBox, Scene} from '@motion-canvas/core';
import {isOfFork} from './fork.js';
import {internalsOf} from './internals.js';
import {ownDrawingOf, type OwnDrawing} from './own-drawing.js';

export const FAINTEST = 0.1;
const POINTS_OF_A_LINE = 48;

type Bounds = Pick<BBox, 'left' | 'top' | 'right' | 'bottom'>;

export interface DrawnNode {
  id: string;
  parent?: DrawnNode;
  opacity: number;
  clips: DrawnNode[];
  /** From its own space to the picture's pixels. */
  matrix(): DOMMatrix;
  /** From its own space to its parent's. */
  ownMatrix(): DOMMatrix;
  /** In its own space. */
  box(): Bounds;
}

/** What a node draws. One node may draw several. */
export type Drawn = {node: DrawnNode} & (
  | {kind: 'shape' | 'picture'; hides?: 'surely' | 'perhaps'}
  | {kind: 'line'; points: [number, number][]}
  /** `element` is laid out as the text is drawn. `spans` are those inside it that can be seen. */
  | {kind: 'txt' | 'subtitle'; text: string; element: HTMLElement; spans: HTMLElement[]}
  | {kind: 'latex'; text: string; fontSize: number}
  | {kind: 'code' | 'draw'; drawing: OwnDrawing}
);

/** Reading a node may call the scene's own signals, which may ask for their scene. */
export function inScene<T>(scene: Scene, read: () => T): T {
  return internalsOf(scene).execute(read);
}

/** In the order of drawing. To call, and to use, within `inScene`. */
export function drawnIn(scene: Scene): Drawn[] {
  const all: Drawn[] = [];

  function visit(node: Node, parent: DrawnNode | undefined, clips: DrawnNode[]): void {
    const opacity = (parent?.opacity ?? 1) * node.opacity();
    if (opacity < FAINTEST) return;
    const drawn = describe(node, {id: node.key, parent, opacity, clips});
    if (isTxt(node) || isSubtitles(node)) return void all.push(...textOf(node as Txt, drawn));
    if (parent) all.push(...partsOf(node, drawn));
    const within = isLayout(node) && node.clip() ? [...clips, drawn] : clips;
    // The paths of an SVG count as one picture.
    const paths = isSvg(node) ? node.wrapper : undefined;
    for (const child of childrenOf(node)) if (child !== paths) visit(child, drawn, within);
  }

  if ('getView' in scene) visit((scene as Scene2D).getView(), undefined, []);
  return all;
}

function describe(node: Node, facts: Omit<DrawnNode, 'matrix' | 'ownMatrix' | 'box'>): DrawnNode {
  const {parent} = facts;
  let matrix: DOMMatrix | undefined;
  // A camera draws its scene as seen from itself.
  const own = (): DOMMatrix =>
    isCamera(node) ? node.localToParent().inverse() : node.localToParent();
  return {
    ...facts,
    matrix: () => (matrix ??= parent ? parent.matrix().multiply(own()) : own()),
    ownMatrix: own,
    box: () => boxOf(node as Layout),
  };
}

function boxOf(node: Layout): Bounds {
  if (isCurve(node) && !isRect(node) && !isCircle(node)) {
    const {left, top, right, bottom} = (node as unknown as {childrenBBox(): BBox}).childrenBBox();
    return {left, top, right, bottom};
  }
  const {width, height} = node.size();
  return {left: -width / 2, top: -height / 2, right: width / 2, bottom: height / 2};
}

function partsOf(node: Node, drawn: DrawnNode): Drawn[] {
  if (isLatex(node))
    return [{node: drawn, kind: 'latex', text: node.tex().join(''), fontSize: node.fontSize()}];
  // A mask or a cut-out is not seen as itself.
  if (node.compositeOperation().startsWith('destination')) return [];
  const drawing = ownDrawingOf(node);
  const paint = isLayout(node) ? paintOf(node, drawn, drawing) : undefined;
  const kind = 'drawingInfo' in node ? 'code' : 'draw';
  return [
    ...(paint ? [paint] : []),
    ...(drawing?.writings.length ? [{node: drawn, kind, drawing} as const] : []),
  ];
}

function paintOf(node: Layout, drawn: DrawnNode, own?: OwnDrawing): Drawn | undefined {
  const isSolid = drawn.opacity > 0.95;
  const fill = 'fill' in node ? alphaOf((node as Shape).fill()) : 0;
  const perhaps = isSolid ? 'perhaps' : undefined;
  if ('src' in node || node.shaders().length) return {node: drawn, kind: 'picture', hides: perhaps};
  if (isSvg(node)) return {node: drawn, kind: 'picture'};
  if (!isCurve(node)) return own?.isPainted ? {node: drawn, kind: 'picture'} : undefined;
  if (fill >= FAINTEST) {
    const isOpaque = isSolid && isRect(node) && fill > 0.95;
    const hides = isOpaque ? 'surely' : fill >= 0.5 ? perhaps : undefined;
    return {node: drawn, kind: 'shape', hides};
  }
  if (!hasOutline(node) || node.start() === node.end())
    return own?.isPainted ? {node: drawn, kind: 'picture'} : undefined;
  if (isRect(node) || isCircle(node)) return {node: drawn, kind: 'shape'};
  return node.arcLength() > 0 ? {node: drawn, kind: 'line', points: pointsOf(node)} : undefined;
}

const sampled = new WeakMap<object, {part: string; points: [number, number][]}>();

/** A curve makes a new profile whenever its course changes. */
function pointsOf(curve: Curve): [number, number][] {
  const [start, end, profile] = [curve.start(), curve.end(), curve.profile()];
  const part = [start, end, curve.startOffset(), curve.endOffset()].join();
  if (sampled.get(profile)?.part !== part) {
    const points = Array.from({length: POINTS_OF_A_LINE + 1}, (_, step): [number, number] => {
      const {x, y} = curve.getPointAtPercentage(
        start + ((end - start) * step) / POINTS_OF_A_LINE,
      ).position;
      return [x, y];
    });
    sampled.set(profile, {part, points});
  }
  return sampled.get(profile)!.points;
}

function textOf(node: Txt, drawn: DrawnNode): Drawn[] {
  // Brings the elements up to date.
  node.size();
  node.localToParent();
  const isSubtitle = isSubtitles(node);
  const spans = isSubtitle ? ([...node.element.children] as HTMLElement[]) : spansOf(node);
  const text = String(isSubtitle ? spans.map(span => span.textContent).join(' ') : node.text());
  if (!spans.length || !text.trim()) return [];
  return [{node: drawn, kind: isSubtitle ? 'subtitle' : 'txt', text, element: node.element, spans}];
}

/** The children of a `Txt` are others of its kind, and the leaves that hold the text. */
function spansOf(node: Txt): HTMLElement[] {
  // With no fill, a text takes the canvas's black.
  const isInked = node.fill() === null || alphaOf(node.fill()) >= FAINTEST || hasOutline(node);
  return node.children().flatMap(child => {
    if (child.opacity() < FAINTEST) return [];
    return isTxt(child) ? spansOf(child) : isInked ? (child as Layout).element : [];
  });
}

function hasOutline(shape: Shape): boolean {
  return shape.lineWidth() > 0 && alphaOf(shape.stroke()) >= FAINTEST;
}

/** A gradient or a pattern counts as half clear. */
function alphaOf(style: CanvasStyle): number {
  return !style ? 0 : 'alpha' in style ? style.alpha() : 0.5;
}

function childrenOf(node: Node): Node[] {
  // Motion Canvas draws only the children of a camera's scene, and the fork that node itself.
  if (isCamera(node)) return isOfFork(node) ? [node.scene()] : childrenOf(node.scene());
  return (node as unknown as {sortedChildren(): Node[]}).sortedChildren();
}

const isTxt = (node: Node): node is Txt => 'tweenText' in node;
const isSubtitles = (node: Node): boolean => 'currentSubtitle' in node;
const isLatex = (node: Node): node is Latex => 'tweenTex' in node;
const isSvg = (node: Node): node is SVG => 'wrapperScale' in node;
const isCurve = (node: Node): node is Curve => 'getPointAtPercentage' in node;
const isRect = (node: Node): boolean => 'smoothCorners' in node;
const isCircle = (node: Node): boolean => 'startAngle' in node;

function isCamera(node: Node): node is Camera {
  return 'tweenZoom' in node;
}

function isLayout(node: Node): node is Layout {
  return 'layoutEnabled' in node;
}
