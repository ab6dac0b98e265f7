// The texts that the report must show, and when each can be seen well.
import type {Span} from '../../../runtime/render/review/types.js';
import {isCovered} from '../layout/contact.js';
import {append, groupBy, type SeenText, type Viewing} from '../viewing.js';
import {isProse} from '../wording-checks.js';

/** A picture of a text in motion is worth this share of one at rest. */
const IN_MOTION = 0.7;
const ABOUT_AS_CLEAR = 0.9;

/** One text of one scene, however many nodes show it and however often. */
export interface Showing {
  scene: string;
  text: string;
  keys: string[];
  appearances: number[];
  /** In order, and apart from each other. */
  spans: Span[];
}

type Chance = Span & {clarity: number};

export function showingsOf(viewing: Viewing): Showing[] {
  const {texts} = viewing;
  const {chances, covered} = restsIn(viewing);
  const settled = new Set(texts.flatMap(text => (text.isPassing ? [] : keysOf(text))));
  const isWanted = (seen: SeenText): boolean =>
    seen.isPassing
      ? keysOf(seen).some(key => !settled.has(key))
      : seen.entries.length > 0 || (seen.source !== 'code' && isProse(seen.text, 2));
  const wanted = [...texts.keys()].filter(index => isWanted(texts[index]!));
  // A counter is one text, whatever it has come to.
  const idOf = (seen: SeenText): string =>
    [seen.scene, ...keysOf(seen), seen.text.replace(/\p{N}+/gu, '')].join('\0');

  return [...groupBy(wanted, index => idOf(texts[index]!)).values()].flatMap(appearances => {
    const all = appearances.flatMap(index => {
      const {clearest} = texts[index]!;
      const moving = {...clearest, clarity: IN_MOTION * clearest.clarity};
      return [...(chances.get(index) ?? []), ...(covered.has(index) ? [] : [moving])];
    });
    const best = all.reduce((most, {clarity}) => Math.max(most, clarity), 0);
    const spans = merge(all.filter(({clarity}) => clarity >= ABOUT_AS_CLEAR * best));
    const first = texts[appearances[0]!]!;
    const {scene, text} = first;
    return spans.length ? {scene, text, keys: keysOf(first), appearances, spans} : [];
  });
}

function restsIn({snapshots, placed, fps}: Viewing): {
  chances: Map<number, Chance[]>;
  /** The appearances that at some time rest under an opaque shape. */
  covered: Set<number>;
} {
  const [chances, covered] = [new Map<number, Chance[]>(), new Set<number>()];
  for (const {from, to, placed: indices} of snapshots) {
    const things = indices.map(index => placed[index]!);
    for (const thing of things) {
      if (!thing.text) continue;
      const {appearance, visible} = thing.text;
      const [last, clarity] = [chances.get(appearance)?.at(-1), visible * thing.opacity];
      if (isCovered(thing, things)) covered.add(appearance);
      else if (last?.clarity === clarity && from - last.to <= Math.ceil(fps / 10)) last.to = to;
      else append(chances, appearance, {from, to, clarity});
    }
  }
  return {chances, covered};
}

function keysOf({entries}: SeenText): string[] {
  return entries.map(({key}) => key).sort();
}

function merge(spans: Span[]): Span[] {
  const merged: Span[] = [];
  for (const {from, to} of spans.toSorted((a, b) => a.from - b.from)) {
    const last = merged.at(-1);
    if (last && from <= last.to) last.to = Math.max(last.to, to);
    else merged.push({from, to});
  }
  return merged;
}
