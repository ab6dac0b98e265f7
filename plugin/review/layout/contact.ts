// How two things at rest lie to each other. Lengths are in the picture's pixels.
import {
  areaOf,
  commonPart,
  invert,
  multiply,
  scaleOf,
  shorterSide,
  transform,
  transformPoint,
  type Box,
  type Point,
} from '../../../runtime/render/review/geometry.js';
import type {Placed, Region} from '../../../runtime/render/review/types.js';

/** Negative where it stays inside. */
export interface Spill {
  across: number;
  down: number;
}

/** How far a thing sticks out of a region, as seen from that region. */
export function spillOf(thing: Region, {box, matrix}: Region): Spill {
  const seen = transform(thing.box, multiply(invert(matrix), thing.matrix));
  const scale = scaleOf(matrix);
  return {
    across: scale * Math.max(box.left - seen.left, seen.right - box.right),
    down: scale * Math.max(box.top - seen.top, seen.bottom - box.bottom),
  };
}

/** How far one must move to be clear of the other. For a line, how much of it the other has. */
export function depthOf(one: Placed, other: Placed): number {
  if (one.points) return other.points ? 0 : lengthWithin(one.points, other);
  if (other.points) return lengthWithin(other.points, one);
  const seenFrom = (from: Region, own: Box, to: Region, box: Box): number =>
    scaleOf(from.matrix) *
    shorterSide(commonPart(own, transform(box, multiply(invert(from.matrix), to.matrix))));
  // Two rectangles meet only if they do as seen from each, however they are turned.
  const depths = boxesOf(one).flatMap(a =>
    boxesOf(other).map(b => Math.min(seenFrom(one, a, other, b), seenFrom(other, b, one, a))),
  );
  return Math.max(0, ...depths);
}

/** The part of a thing that its clips leave. */
export function shownPartOf({place, clips}: Placed): Box {
  return clips.map(({box, matrix}) => transform(box, matrix)).reduce(commonPart, place);
}

/** Whether one of the shapes lies over all of this part of the picture. */
export function isUnder(part: Box, shapes: Placed[]): boolean {
  return shapes.some(shape => {
    if (areaOf(commonPart(part, shownPartOf(shape))) < 0.98 * areaOf(part)) return false;
    const seen = transform(part, invert(shape.matrix));
    return areaOf(commonPart(seen, shape.box)) >= 0.98 * areaOf(seen);
  });
}

/** `things` are those of its snapshot. */
export function isCovered(thing: Placed, things: Placed[]): boolean {
  const above = things.slice(things.indexOf(thing) + 1);
  return isUnder(
    shownPartOf(thing),
    above.filter(({hides}) => hides === 'surely'),
  );
}

function boxesOf({text, box}: Placed): Box[] {
  return text?.lines ?? [box];
}

function lengthWithin(points: Point[], thing: Placed): number {
  const toOwn = invert(thing.matrix);
  const own = points.map(point => transformPoint(point, toOwn));
  let length = 0;
  for (const box of boxesOf(thing))
    for (let at = 1; at < own.length; at++) length += segmentWithin(own[at - 1]!, own[at]!, box);
  return length * scaleOf(thing.matrix);
}

function segmentWithin([x, y]: Point, [toX, toY]: Point, box: Box): number {
  // The shares of the way at which it passes two opposite sides.
  const passes = (from: number, to: number, low: number, high: number): number[] =>
    [(low - from) / (to - from), (high - from) / (to - from)].sort((a, b) => a - b);
  const [across, down] = [passes(x, toX, box.left, box.right), passes(y, toY, box.top, box.bottom)];
  const share = Math.min(1, across[1]!, down[1]!) - Math.max(0, across[0]!, down[0]!);
  return share > 0 ? share * Math.hypot(toX - x, toY - y) : 0;
}
