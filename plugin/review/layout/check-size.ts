// What another size does to the default locale's texts, against the size that its author has seen.
import type {Placed} from '../../../runtime/render/review/types.js';
import {quote} from '../../findings/spoken-lines.js';
import type {Baseline} from '../baseline.js';
import type {Fault} from '../fault.js';
import {groupBy, sameMoment, type SeenText, type Viewing} from '../viewing.js';
import {clashOf, cutsOf, type Clash} from './clashes.js';
import {isCovered} from './contact.js';

/** Shares of a text that is inside the picture. */
const [WHOLE, CUT] = [0.99, 0.9];
const REMEDY = "Place and size it by the view's width and height, or fit it with FitTxt.";

export function* checkSize(viewing: Viewing, original: Baseline): Generator<Fault> {
  yield* faultsAtRest(viewing, original);
  yield* neverWhole(viewing, original);
}

function* faultsAtRest(viewing: Viewing, original: Baseline): Generator<Fault> {
  for (const snapshot of viewing.snapshots) {
    const things = snapshot.placed.map(index => viewing.placed[index]!);
    const usual = original.finderFor(snapshot, viewing);
    const around = {viewing, things, usual, usualSize: original.viewing};
    const textOf = ({text}: Placed): SeenText | undefined => text && viewing.texts[text.appearance];
    for (const thing of things) {
      const seen = textOf(thing);
      if (!seen || seen.isPassing || isCovered(thing, things)) continue;
      const clashes = things.flatMap(
        other => (other !== thing && clashOf(thing, other, around)) || [],
      );
      for (const clash of [...cutsOf(thing, around), ...clashes]) {
        const other = clash.other && textOf(clash.other);
        const {scene, from, to} = snapshot;
        yield {
          code: clash.kind === 'overlap' ? 'TEXT_OVERLAP' : 'TEXT_OVERFLOW',
          subject: subjectOf(seen),
          problem: `${describe(clash, other)} at ${viewing.job.size}. ${REMEDY}`,
          moment: {scene, from, to},
          appearance: thing.text!.appearance,
          outlines: [thing.place],
          size: clash.size,
        };
      }
    }
  }
}

/** These may never rest, or lie so far out that they are not seen at all. */
function* neverWhole(viewing: Viewing, {viewing: before}: Baseline): Generator<Fault> {
  const idOf = ({scene, text}: SeenText): string => `${scene}\0${text}`;
  const [now, drawn] = [groupBy(viewing.texts, idOf), new Set(viewing.textNodes)];
  for (const seen of before.texts) {
    const likes = now.get(idOf(seen)) ?? [];
    if (seen.isPassing || seen.mostVisible < WHOLE) continue;
    if (likes.some(({mostVisible}) => mostVisible >= CUT)) continue;
    // A scene may leave a text out of another shape, or word it otherwise, on purpose.
    const isReworded = viewing.texts.some(({node}) => node === seen.node);
    if (!likes.length && (isReworded || !drawn.has(seen.node.replace(/#\d+$/, '')))) continue;
    const [from, to] = [seen.clearest.from, seen.clearest.to].map(frame =>
      sameMoment(frame, before.scenes, viewing.scenes),
    ) as [number, number];
    yield {
      code: 'TEXT_OVERFLOW',
      subject: subjectOf(seen),
      problem: `is ${likes.length ? 'never whole' : 'outside the picture'} at ${viewing.job.size}. ${REMEDY}`,
      moment: {scene: seen.scene, from, to},
      outlines: [],
      // A text that is lost is worse than any that is cut.
      size: likes.length ? 0 : viewing.width + viewing.height,
    };
  }
}

function subjectOf({text, entries}: SeenText): Fault['subject'] {
  return {text, key: entries[0]?.key};
}

function describe({kind, other, size}: Clash, otherText?: SeenText): string {
  if (kind === 'overlap')
    return `runs into ${otherText ? quote(otherText.text) : `a ${other!.kind}`}`;
  const cause = kind === 'frame' ? 'the edge of the frame' : kind === 'clip' && 'a clip';
  const pixels = `${Math.ceil(size)} px`;
  return cause ? `loses ${pixels} to ${cause}` : `sticks ${pixels} out of its box`;
}
