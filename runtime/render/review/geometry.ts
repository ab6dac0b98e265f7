// Boxes and matrices as plain data, for the page and for Node.

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export type Point = [x: number, y: number];

/** The six numbers of a 2D `DOMMatrix`. */
export type Matrix = Record<'a' | 'b' | 'c' | 'd' | 'e' | 'f', number>;

export function hullOf(boxes: Box[]): Box {
  return boxes.reduce((a, b) => ({
    left: Math.min(a.left, b.left),
    top: Math.min(a.top, b.top),
    right: Math.max(a.right, b.right),
    bottom: Math.max(a.bottom, b.bottom),
  }));
}

export function boxAround(points: Point[]): Box {
  return hullOf(points.map(([x, y]) => ({left: x, top: y, right: x, bottom: y})));
}

/** Its sides cross if the two do not meet. */
export function commonPart(a: Box, b: Box): Box {
  return {
    left: Math.max(a.left, b.left),
    top: Math.max(a.top, b.top),
    right: Math.min(a.right, b.right),
    bottom: Math.min(a.bottom, b.bottom),
  };
}

export function widthOf({left, right}: Box): number {
  return right - left;
}

export function heightOf({top, bottom}: Box): number {
  return bottom - top;
}

export function shorterSide(box: Box): number {
  return Math.min(widthOf(box), heightOf(box));
}

export function areaOf(box: Box): number {
  return Math.max(0, widthOf(box)) * Math.max(0, heightOf(box));
}

export function transformPoint([x, y]: Point, {a, b, c, d, e, f}: Matrix): Point {
  return [a * x + c * y + e, b * x + d * y + f];
}

/** The upright box around the result. */
export function transform({left, top, right, bottom}: Box, matrix: Matrix): Box {
  const [x, y] = transformPoint([(left + right) / 2, (top + bottom) / 2], matrix);
  const [across, down] = [(right - left) / 2, (bottom - top) / 2];
  const reachX = Math.abs(matrix.a * across) + Math.abs(matrix.c * down);
  const reachY = Math.abs(matrix.b * across) + Math.abs(matrix.d * down);
  return {left: x - reachX, top: y - reachY, right: x + reachX, bottom: y + reachY};
}

/** `inner` applies first. */
export function multiply(outer: Matrix, inner: Matrix): Matrix {
  const [e, f] = transformPoint([inner.e, inner.f], outer);
  return {
    a: outer.a * inner.a + outer.c * inner.b,
    b: outer.b * inner.a + outer.d * inner.b,
    c: outer.a * inner.c + outer.c * inner.d,
    d: outer.b * inner.c + outer.d * inner.d,
    e,
    f,
  };
}

export function invert({a, b, c, d, e, f}: Matrix): Matrix {
  const det = a * d - b * c;
  const shift = {e: (c * f - d * e) / det, f: (b * e - a * f) / det};
  return {a: d / det, b: -b / det, c: -c / det, d: a / det, ...shift};
}

export function scaleOf({a, b, c, d}: Matrix): number {
  return Math.sqrt(Math.abs(a * d - b * c));
}

/** How far the side that moved most has moved. */
export function distance(a: Box, b: Box): number {
  return Math.max(
    Math.abs(a.left - b.left),
    Math.abs(a.top - b.top),
    Math.abs(a.right - b.right),
    Math.abs(a.bottom - b.bottom),
  );
}

export const IDENTITY: Matrix = {a: 1, b: 0, c: 0, d: 1, e: 0, f: 0};
