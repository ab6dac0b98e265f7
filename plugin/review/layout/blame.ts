// Finds the text whose translation has moved or stretched a thing.
import {heightOf, widthOf} from '../../../runtime/render/review/geometry.js';
import type {Placed} from '../../../runtime/render/review/types.js';
import type {Clash} from './clashes.js';

/** A text that reads otherwise than in the default locale. */
export interface Suspect {
  thing: Placed;
  /** Pixels, by which it is wider or taller. */
  growth: number;
}

export function growthOf({place}: Placed, before: Placed | undefined): number {
  if (!before) return widthOf(place);
  const wider = widthOf(place) - widthOf(before.place);
  const taller = heightOf(place) - heightOf(before.place);
  // Accents make a line taller too, but move nothing.
  return taller > heightOf(before.place) / 2 && taller > wider ? taller : wider;
}

/** Of the texts that have grown, the nearest in the scene's tree. Of equals, the one that needs most room. */
export function culpritOf({kind, thing, other}: Clash, suspects: Suspect[]): Placed | undefined {
  const parties = kind === 'overlap' ? [thing, other!] : [thing];
  const ranked = suspects.map(suspect => ({
    ...suspect,
    steps: Math.min(...parties.map(party => stepsUpTo(suspect.thing, party))),
    room: suspect.growth + (parties.includes(suspect.thing) ? 0 : widthOf(suspect.thing.place)),
  }));
  ranked.sort(
    (a, b) => Number(b.growth > 1) - Number(a.growth > 1) || a.steps - b.steps || b.room - a.room,
  );
  // A text that is itself at odds needs no stranger to blame.
  const own = ranked.find(suspect => parties.includes(suspect.thing));
  const [first] = ranked;
  const isStranger = first && first.steps >= Math.min(...parties.map(it => it.ancestors.length));
  return (isStranger && own ? own : first)?.thing;
}

/** How far up from `party` the first node lies that holds the text. The text itself is nearest. */
function stepsUpTo(text: Placed, party: Placed): number {
  if (text === party) return -1;
  return [party.id, ...party.ancestors].findIndex(id => text.ancestors.includes(id));
}
