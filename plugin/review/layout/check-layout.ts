// The faults of things at rest: a text or its box is cut off, sticks out, runs into something, or is too small.
import {
  areaOf,
  commonPart,
  distance,
  heightOf,
  widthOf,
} from '../../../runtime/render/review/geometry.js';
import type {Placed} from '../../../runtime/render/review/types.js';
import {quote} from '../../findings/spoken-lines.js';
import type {Baseline} from '../baseline.js';
import type {Fault} from '../fault.js';
import type {SeenText, Viewing} from '../viewing.js';
import {culpritOf, growthOf, type Suspect} from './blame.js';
import {clashOf, cutsOf, type Clash, type Surroundings} from './clashes.js';
import {isCovered} from './contact.js';

/** A share of the picture's shorter side: 20 pixels at 1920×1080. */
const SMALLEST = 20 / 1080;
/** A text is not blamed for a size that is about the author's own. */
const SHRUNK = 0.85;
/** Letters that are lost or unreadable are worse than any box that is out of place. */
const TEXT_FIRST = 1e6;

const LEAST_SHARE = 0.1;
const IN_MOTION = 0.9;

const SPILLS = {
  frame: 'past the edge of the frame',
  clip: 'past the edge of a clip',
  box: 'out of its box',
  backdrop: 'out of the shape behind it',
};

export function* checkLayout(viewing: Viewing, baseline: Baseline): Generator<Fault> {
  const textOf = ({text}: Placed): SeenText | undefined => text && viewing.texts[text.appearance];
  const isReworded = memoize((thing: Placed): boolean => {
    const seen = textOf(thing);
    return !!seen && !seen.isPassing && baseline.textsLike(seen).every(it => it.text !== seen.text);
  });
  const hasMoved = memoize((thing: Placed): boolean =>
    baseline.placesLike(thing, viewing).every(({place}) => distance(place, thing.place) > 1),
  );

  for (const snapshot of [...viewing.snapshots, ...viewing.carried]) {
    const things = snapshot.placed.map(index => viewing.placed[index]!);
    const changed = things.filter(
      thing =>
        !thing.points &&
        !textOf(thing)?.isPassing &&
        (isReworded(thing) || hasMoved(thing)) &&
        !isCovered(thing, things),
    );
    if (!changed.length) continue;
    const usual = baseline.finderFor(snapshot, viewing);
    const around: Surroundings = {viewing, things, usual};
    // Beyond the part that the default locale played, nothing is known to be meant or not.
    const judged = changed.filter(thing => viewing.isWhole || usual(thing));
    const suspects = judged
      .filter(thing => thing.text && (isReworded(thing) || isResized(thing, usual(thing)?.[0])))
      .map((thing): Suspect => ({thing, growth: growthOf(thing, usual(thing)?.[0])}));
    const {scene, from, to} = snapshot;
    const blame = (thing: Placed): Omit<Fault, 'code' | 'problem'> => {
      const {text, entries} = textOf(thing)!;
      const subject = {text, key: entries[0]?.key};
      return {subject, moment: {scene, from, to}, appearance: thing.text!.appearance};
    };

    for (const thing of suspects.length ? judged : []) {
      const clashes = things.flatMap(
        other => (other !== thing && clashOf(thing, other, around)) || [],
      );
      for (const clash of [...cutsOf(thing, around), ...clashes]) {
        const culprit = culpritOf(clash, suspects)!;
        const parties = clash.kind === 'overlap' ? [thing, clash.other!] : [thing];
        yield {
          ...blame(culprit),
          code: clash.kind === 'overlap' ? 'TEXT_OVERLAP' : 'TEXT_OVERFLOW',
          problem: describe(clash, culprit, viewing),
          fittingShare: fittingShareOf(culprit, usual(culprit)?.[0], clash),
          outlines: [culprit, ...parties.filter(it => it !== culprit && !it.points)].map(
            ({place}) => place,
          ),
          size:
            clash.size * clarityOf([culprit, ...parties], viewing) +
            (parties.some(({text}) => text) ? TEXT_FIRST : 0),
        };
      }
      const before = baseline.placesLike(thing, viewing).filter(({carrier}) => !carrier);
      const small = whyTooSmall(thing, before, viewing);
      if (small) yield {...blame(thing), ...small, code: 'TEXT_TOO_SMALL', outlines: [thing.place]};
    }
  }
}

/** A centred text must lose the excess on both sides. It never needs to be smaller than the default locale's. */
function fittingShareOf({place}: Placed, before: Placed | undefined, {size}: Clash): number {
  const isTaller = !!before && heightOf(place) > 1.5 * heightOf(before.place);
  const extentOf = isTaller ? heightOf : widthOf;
  const usualShare = before ? extentOf(before.place) / extentOf(place) : 1;
  const byExcess = 1 - (2 * size) / extentOf(place);
  return Math.max(LEAST_SHARE, byExcess, usualShare < 1 ? usualShare : 0);
}

/** So that of a lasting fault, the frame is kept that shows most of it. */
function clarityOf(things: Placed[], {width, height}: Viewing): number {
  const {carrier, opacity} = things[0]!;
  if (!carrier) return opacity;
  const frame = {left: 0, top: 0, right: width, bottom: height};
  return (
    IN_MOTION *
    opacity *
    Math.min(...things.map(({place}) => areaOf(commonPart(place, frame)) / areaOf(place)))
  );
}

/** The same words may take other room in another locale's font. */
function isResized(thing: Placed, before: Placed | undefined): boolean {
  return !!before && distance(thing.box, before.box) > 1;
}

function describe({kind, thing, other, size}: Clash, culprit: Placed, {texts}: Viewing): string {
  const nameOf = ({kind, text}: Placed): string =>
    text ? quote(texts[text.appearance]!.text) : `a ${kind}`;
  const holds = ({id}: Placed): boolean => culprit.ancestors.includes(id);
  const isOwn = (party: Placed): boolean => party === culprit || holds(party);
  const movementOf = (party: Placed): string =>
    party === culprit ? 'runs' : holds(party) ? 'makes its box grow' : `pushes ${nameOf(party)}`;
  const pixels = `${Math.ceil(size)} px`;

  if (kind === 'uneven')
    return `makes ${holds(thing) ? 'its box' : 'a shape'} ${pixels} larger than the ${other!.kind} that it lined up with. Shorten it, or fit it with FitTxt.`;
  if (kind === 'overlap') {
    const isTurned = other === culprit || (isOwn(other!) && !isOwn(thing));
    const [mover, struck] = isTurned ? [other!, thing] : [thing, other!];
    return `${movementOf(mover)} into ${nameOf(struck)}. Shorten it, or move them apart.`;
  }
  const where = kind === 'box' && holds(thing) ? 'out of the box around that' : SPILLS[kind];
  const spill =
    kind === 'clip' && thing === culprit ? 'is cut off by a clip' : `${movementOf(thing)} ${where}`;
  return `${spill} by ${pixels}. Shorten it, or give it room with FitTxt or textWrap.`;
}

function whyTooSmall(
  {text, carrier}: Placed,
  usual: Placed[],
  viewing: Viewing,
): Pick<Fault, 'problem' | 'fittingShare'> | undefined {
  const least = SMALLEST * Math.min(viewing.width, viewing.height);
  if (!text || carrier || text.em >= least || !usual.length) return undefined;
  if (usual.some(other => text.em >= SHRUNK * other.text!.em)) return undefined;
  return {
    problem: `is ${Math.floor(text.em)} px high, and ${Math.ceil(least)} is the least that reads well. Shorten it, or give it more room.`,
    fittingShare: text.em / Math.min(least, ...usual.map(other => other.text!.em)),
  };
}

function memoize<Key, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const known = new Map<Key, Value>();
  return key => (known.has(key) ? known : known.set(key, compute(key))).get(key)!;
}
