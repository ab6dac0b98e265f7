// What one job's page saw, with the dictionary's keys.
import type {Appearance, Sighting, Span} from '../../runtime/render/review/types.js';
import type {SpokenLine} from '../findings/spoken-lines.js';
import type {Job} from '../render/run/jobs.js';
import type {KeyedText, SceneKeys} from './text-keys.js';

/** Seconds. A tween's steps are shorter. */
const SHORTEST_STAY = 0.5;

export interface SeenText extends Appearance {
  /** The entries that it is made of. That which has grown most comes first. */
  entries: KeyedText[];
}

export interface HeardLine extends SpokenLine {
  key?: string;
}

export interface Viewing extends Omit<Sighting, 'appearances'> {
  job: Job;
  fps: number;
  width: number;
  height: number;
  /** Those that were measured. */
  scenes: (Span & {name: string})[];
  /** The frames that were played. */
  played: Span;
  /** False if `--scene` or `--range` left frames out. */
  isWhole: boolean;
  /** The second at which the video ends, if that was played. */
  end?: number;
  texts: SeenText[];
  lines: HeardLine[];
  /** The project's own sound, and the second of the video at which it is last heard. */
  track?: {url: string; end: number};
}

/** `usual` are the texts of the default locale, unless these are. */
export function withEntries(
  appearances: Appearance[],
  keysOf: (scene: string) => SceneKeys,
  fps: number,
  usual?: SeenText[],
): SeenText[] {
  const usualByNode = groupBy(usual ?? [], ({node}) => node);
  return appearances.map(seen => {
    const [keys, others] = [keysOf(seen.scene), usualByNode.get(seen.node) ?? []];
    if (seen.source === 'code') {
      const isTranslated = others.length > 0 && others.every(({text}) => text !== seen.text);
      return {...seen, entries: seen.isPassing ? [] : keys.inCode(seen.text, isTranslated)};
    }
    const found = seen.isPassing ? keys.exactly(seen.text) : keys.find(seen.text);
    // "Run" is no mere step towards "Run away" if it is an entry, and stays.
    const stays = found.length > 0 && (seen.to - seen.from) / fps >= SHORTEST_STAY;
    return {...seen, isPassing: seen.isPassing && !stays, entries: narrow(found, others)};
  });
}

/** Entries that read the same in this locale may not in the default one, whose node then tells them apart. */
function narrow(found: KeyedText[], usual: SeenText[]): KeyedText[] {
  if (found.length < 2) return found;
  const texts = new Map(usual.flatMap(({entries}) => entries).map(({key, text}) => [key, text]));
  const shared = found.filter(({key}) => texts.has(key));
  const growthOf = ({key, text}: KeyedText): number => text.length - texts.get(key)!.length;
  return shared.length ? shared.sort((a, b) => growthOf(b) - growthOf(a)) : found;
}

/** The frame that lies as far into the same scene of another viewing. */
export function sameMoment(frame: number, from: Viewing['scenes'], to: Viewing['scenes']): number {
  const index = from.findLastIndex(scene => scene.from <= frame);
  const [own, other] = [from[index]!, to[index] ?? to.at(-1)!];
  const share = (frame - own.from) / Math.max(1, own.to - own.from);
  return other.from + Math.round(share * Math.max(0, other.to - other.from));
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

export function groupBy<Key, Item>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}
