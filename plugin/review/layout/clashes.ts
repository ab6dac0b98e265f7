// What is wrong with how one thing lies, and is not so in the default locale.
import {
  areaOf,
  commonPart,
  heightOf,
  IDENTITY,
  shorterSide,
  widthOf,
} from '../../../runtime/render/review/geometry.js';
import type {Placed, Region} from '../../../runtime/render/review/types.js';
import type {Viewing} from '../viewing.js';
import {depthOf, isCovered, isUnder, shownPartOf, spillOf, type Spill} from './contact.js';

// In ems. What cuts a text must leave its letters whole. Tall marks may rise out of a mere box.
const SLACK = {cutting: {across: 0.06, down: 0.06}, other: {across: 0.1, down: 0.35}};
const LEAST_OVERLAP = 0.15;
/** A share of the picture's shorter side. Shapes that are out by less look as they should. */
const SHAPE_SLACK = 0.006;
/** A share of a picture's shorter side, which is often empty. */
const PICTURE_MARGIN = 0.12;
/** Times `SHAPE_SLACK`. A line must lose this much more of its length. */
const LINE_SLACK = 3;
// A watermark or a placeholder is meant to lie under other things.
const FAINTEST_OVERLAP = 0.4;
const PARKED = 0.6;

export interface Clash {
  /**
   * The thing is cut by the `frame` or a `clip`, leaves a `box` that holds it or a `backdrop`,
   * has an `overlap` with the other, or is `uneven` with one that it matched in size.
   */
  kind: 'frame' | 'clip' | 'box' | 'backdrop' | 'overlap' | 'uneven';
  thing: Placed;
  other?: Placed;
  /** By how much, in pixels. */
  size: number;
}

/** One snapshot, and the way to the default locale's. */
export interface Surroundings {
  viewing: Viewing;
  /** In the order of drawing. */
  things: Placed[];
  usual: (...things: Placed[]) => Placed[] | undefined;
  /** Of the picture that it is compared with, if that has another. */
  usualSize?: Pick<Viewing, 'width' | 'height'>;
}

export function* cutsOf(thing: Placed, around: Surroundings): Generator<Clash> {
  const {viewing, usual, usualSize} = around;
  const [before] = usual(thing) ?? [];
  // Where only the size differs, a text that rested whole is meant to be read there.
  const wasWhole = !!usualSize && (before?.text?.visible ?? 0) > 0.99;
  if (!thing.carrier && !wasWhole && isParked(thing, viewing)) return;
  const slack = slackOf(thing, viewing, 'cutting');
  if (!before && !thing.text) return;
  // A list that scrolls stops with other lines at its edge, but shows each whole at some time.
  const scrolls =
    !wasWhole && thing.text && viewing.texts[thing.text.appearance]!.mostVisible > 0.99;
  const boundsOf = ({clips}: Placed, {width, height} = usualSize ?? viewing): Region[] => [
    {id: 'frame', box: {left: 0, top: 0, right: width, bottom: height}, matrix: IDENTITY},
    ...clips,
  ];
  for (const [index, bound] of boundsOf(thing, viewing).entries()) {
    if (!movesWith(thing, bound)) continue;
    const spill = spillOf(thing, bound);
    const size = excessOf(scrolls ? {...spill, down: 0} : spill, slack);
    const usualBound = before && boundsOf(before)[index];
    if (size > 0 && !(usualBound && excessOf(spillOf(before, usualBound), slack) > 0))
      yield {kind: index ? 'clip' : 'frame', thing, size};
  }
}

export function clashOf(thing: Placed, other: Placed, around: Surroundings): Clash | undefined {
  const {viewing} = around;
  const slack = slackOf(thing, viewing, 'other');
  if (shorterSide(commonPart(thing.place, other.place)) < -8 * slack.across) return undefined;
  const [before, otherBefore] = around.usual(thing, other) ?? [];
  const clash = (kind: Clash['kind'], size: number): Clash | undefined =>
    size > 0 ? {kind, thing, other, size} : undefined;
  const isHolder = thing.ancestors.includes(other.id);

  // Only the default locale can tell a box from a shape that merely happens to be near.
  const wasInside =
    before && otherBefore ? excessOf(spillOf(before, otherBefore), slack) <= 0 : undefined;
  const mayHold = !other.text && !other.points && isBelow(other, thing, around);
  if (mayHold && (wasInside ?? (isHolder && !!thing.text && !around.usual(thing))))
    return clash(isHolder ? 'box' : 'backdrop', excessOf(spillOf(thing, other), slack));
  if (isHolder) return undefined;

  if (!before || !otherBefore) {
    const isNewText = thing.text && other.text && !(around.usual(thing) && around.usual(other));
    return isNewText ? clash('overlap', overlapOf(thing, other, 0, around)) : undefined;
  }
  const uneven = clash('uneven', unevennessOf([thing, other], [before, otherBefore], slack.across));
  if (uneven || other.ancestors.includes(thing.id)) return uneven;
  if (floatsOverBoxOf(thing, other, around)) return undefined;
  const depth = overlapOf(thing, other, depthOf(before, otherBefore), around);
  return clash('overlap', depth || lostGapOf([thing, other], [before, otherBefore], around));
}

/** `usual` is the depth in the default locale. */
function overlapOf(thing: Placed, other: Placed, usual: number, around: Surroundings): number {
  const {viewing, things} = around;
  if (Math.min(thing.opacity, other.opacity) < FAINTEST_OVERLAP) return 0;
  const [one, two] = [thing, other].map(({text}) => text && viewing.texts[text.appearance]!);
  // A shadow, an outline, or letters typed over their own ghost.
  if (one && two && (one.text.startsWith(two.text) || two.text.startsWith(one.text))) return 0;
  if (one?.isPassing || two?.isPassing) return 0;

  const ems = [thing, other].flatMap(({text}) => text?.em ?? []);
  const least = ems.length ? LEAST_OVERLAP * Math.min(...ems) : shapeSlackOf(viewing);
  const depth = depthOf(thing, other);
  // A line may well end under a shape, so it counts by how much more of it is hidden.
  if (other.points && !thing.text) {
    if (depth - usual < LINE_SLACK * least) return 0;
  } else if (depth <= least || usual > least) return 0;

  const frame = {left: 0, top: 0, right: viewing.width, bottom: viewing.height};
  const shared = [thing, other].map(shownPartOf).reduce(commonPart, frame);
  const lower = Math.min(things.indexOf(thing), things.indexOf(other));
  const covers = things.slice(lower + 1).filter(it => it.hides && it !== thing && it !== other);
  return areaOf(shared) && !isUnder(shared, covers) ? depth - usual : 0;
}

/** Two texts on one line that were apart, and now read as one word. */
function lostGapOf(now: [Placed, Placed], before: [Placed, Placed], around: Surroundings): number {
  const [thing, other] = now;
  if (!thing.text || !other.text || Math.min(thing.opacity, other.opacity) < FAINTEST_OVERLAP)
    return 0;
  const em = Math.min(thing.text.em, other.text.em);
  const gapIn = ([a, b]: Placed[]): number => -widthOf(commonPart(a!.place, b!.place));
  const isOneLine = now.every(({text}) => text!.lines.length === 1);
  const areLevel = heightOf(commonPart(thing.place, other.place)) > em / 3;
  const isLost = Math.abs(gapIn(now)) <= LEAST_OVERLAP * em && gapIn(before) > em / 2;
  const areSeen = now.every(text => !isCovered(text, around.things));
  return isOneLine && areLevel && isLost && areSeen ? LEAST_OVERLAP * em : 0;
}

/** How much wider or taller a shape now is than a picture, or than a part of its own, that it was flush with. */
function unevennessOf(now: [Placed, Placed], before: [Placed, Placed], slack: number): number {
  const [thing, other] = now;
  const isPart = other.kind === 'shape' && other.ancestors.includes(thing.id);
  if (thing.kind !== 'shape' || !(other.kind === 'picture' || isPart)) return 0;
  const axes = [
    [widthOf, 'left'],
    [heightOf, 'top'],
  ] as const;
  const sizes = axes.map(([lengthOf, side]) => {
    const gapIn = ([a, b]: Placed[]): number => lengthOf(a!.place) - lengthOf(b!.place);
    const offset = before[0].place[side] - before[1].place[side];
    const wasFlush = Math.max(Math.abs(gapIn(before)), Math.abs(offset)) < slack / 2;
    return wasFlush && gapIn(now) > slack ? gapIn(now) : 0;
  });
  return Math.max(...sizes);
}

/** A pointer or a badge that lies on a text's box in the default locale too is meant to be there. */
function floatsOverBoxOf(text: Placed, other: Placed, around: Surroundings): boolean {
  if (!text.text || other.text || isBelow(other, text, around)) return false;
  const box = around.things.findLast(({id}) => text.ancestors.includes(id));
  if (!box || other.ancestors.includes(box.id)) return false;
  const [boxBefore, otherBefore] = around.usual(box, other) ?? [];
  return !!boxBefore && depthOf(boxBefore, otherBefore!) > shapeSlackOf(around.viewing);
}

/** What is in motion passes the frame's edge, and every clip that is not carried with it. */
function movesWith({carrier, ancestors}: Placed, bound: Region): boolean {
  return !carrier || ancestors.slice(0, ancestors.indexOf(carrier) + 1).includes(bound.id);
}

function isBelow(lower: Placed, upper: Placed, {things}: Surroundings): boolean {
  return things.indexOf(lower) < things.indexOf(upper);
}

/** It waits outside, to slide in, or has slid out. A longer text may show its tip there. */
function isParked({text}: Placed, {texts}: Viewing): boolean {
  return (
    !!text && text.visible < PARKED && texts[text.appearance]!.mostVisible > text.visible + 0.2
  );
}

function shapeSlackOf({width, height}: Viewing): number {
  return SHAPE_SLACK * Math.min(width, height);
}

function slackOf(thing: Placed, viewing: Viewing, kind: keyof typeof SLACK): Spill {
  const {text, place} = thing;
  if (!text) {
    const margin = thing.kind === 'picture' ? PICTURE_MARGIN * shorterSide(place) : 0;
    const slack = Math.max(shapeSlackOf(viewing), margin);
    return {across: slack, down: slack};
  }
  return {across: SLACK[kind].across * text.em, down: SLACK[kind].down * text.em};
}

/** The spill, if it is over the slack. */
function excessOf({across, down}: Spill, slack: Spill): number {
  return Math.max(across > slack.across ? across : 0, down > slack.down ? down : 0);
}
