// The default locale's video. Its author has seen it, so whatever happens there is meant.
import {distance} from '../../runtime/render/review/geometry.js';
import type {Placed, Snapshot} from '../../runtime/render/review/types.js';
import {append, groupBy, sameMoment, type SeenText, type Viewing} from './viewing.js';

/** Of the snapshots that are nearest in time, this many are compared thing by thing. */
const MOST_COMPARED = 40;

export class Baseline {
  readonly #byTrait = new Map<string, number[]>();
  readonly #snapshotsByScene: Map<string, Snapshot[]>;
  /** With those of groups in motion. */
  readonly #allByScene: Map<string, Snapshot[]>;
  readonly #placedById: Map<string, Placed[]>;
  readonly #placedByText: Map<number | undefined, Placed[]>;
  readonly #contents = new Map<Snapshot, Map<string, Placed>>();

  constructor(readonly viewing: Viewing) {
    for (const [index, text] of viewing.texts.entries())
      for (const trait of text.isPassing ? [] : traitsOf(text)) append(this.#byTrait, trait, index);
    this.#snapshotsByScene = groupBy(viewing.snapshots, ({scene}) => scene);
    this.#allByScene = groupBy([...viewing.snapshots, ...viewing.carried], ({scene}) => scene);
    this.#placedById = groupBy(viewing.placed, ({id}) => id);
    this.#placedByText = groupBy(viewing.placed, ({text}) => text?.appearance);
  }

  /** The texts that stand for this one in the default locale. */
  textsLike(text: SeenText): SeenText[] {
    return this.#indicesLike(text).map(index => this.viewing.texts[index]!);
  }

  /** Every place in which the default locale has this thing of `viewing` at rest. */
  placesLike({id, text}: Placed, viewing: Viewing): Placed[] {
    if (!text) return this.#placedById.get(id) ?? [];
    const indices = this.#indicesLike(viewing.texts[text.appearance]!);
    return indices.flatMap(index => this.#placedByText.get(index) ?? []);
  }

  /**
   * Gives a function that finds how things of this snapshot lie in the default locale, at the most
   * similar moment that has them all at rest.
   */
  finderFor(snapshot: Snapshot, viewing: Viewing): (...things: Placed[]) => Placed[] | undefined {
    const ranked = this.#ranked(snapshot, viewing).map(other => this.#contentsOf(other));
    const likes = new Map<Placed, {ids: Set<string>; places: Set<Placed>}>();
    const likeIn = (contents: Map<string, Placed>, thing: Placed): Placed | undefined => {
      if (!thing.text) return contents.get(thing.id);
      if (!likes.has(thing)) {
        const places = this.placesLike(thing, viewing);
        likes.set(thing, {ids: new Set(places.map(({id}) => id)), places: new Set(places)});
      }
      const {ids, places} = likes.get(thing)!;
      return [...ids].map(id => contents.get(id)!).find(other => places.has(other));
    };
    return (...things) => {
      const contents = ranked.find(one => things.every(thing => likeIn(one, thing)));
      return contents && things.map(thing => likeIn(contents, thing)!);
    };
  }

  #ranked({scene, from, to, placed}: Snapshot, viewing: Viewing): Snapshot[] {
    const frame = sameMoment((from + to) / 2, viewing.scenes, this.viewing.scenes);
    const gapOf = (other: Snapshot): number => Math.max(0, other.from - frame, frame - other.to);
    const byScene = viewing.placed[placed[0]!]!.carrier ? this.#allByScene : this.#snapshotsByScene;
    const all = (byScene.get(scene) ?? []).toSorted((a, b) => gapOf(a) - gapOf(b));
    const differencesTo = (other: Snapshot): number => {
      const contents = this.#contentsOf(other);
      return placed.reduce((sum, index) => {
        const {id, place} = viewing.placed[index]!;
        const like = contents.get(id);
        return sum + (!like ? 1 : distance(like.place, place) > 1 ? -0.5 : -1);
      }, contents.size);
    };
    const near = all.slice(0, MOST_COMPARED).map(other => ({other, sum: differencesTo(other)}));
    near.sort((a, b) => a.sum - b.sum);
    return [...near.map(({other}) => other), ...all.slice(MOST_COMPARED)];
  }

  #contentsOf(snapshot: Snapshot): Map<string, Placed> {
    if (!this.#contents.has(snapshot)) {
      const things = snapshot.placed.map(index => this.viewing.placed[index]!);
      this.#contents.set(snapshot, new Map(things.map(thing => [thing.id, thing])));
    }
    return this.#contents.get(snapshot)!;
  }

  #indicesLike(text: SeenText): number[] {
    for (const trait of traitsOf(text))
      if (this.#byTrait.has(trait)) return this.#byTrait.get(trait)!;
    return [];
  }
}

/** The surest first. A node's id shifts if a scene makes a node for each word. */
function traitsOf({scene, node, text, entries}: SeenText): string[] {
  const keys = entries.map(({key}) => key).sort();
  const traits = [
    ...(keys.length ? [[node, 'key', ...keys]] : []),
    [node, 'text', text],
    ...(keys.length ? [[scene, 'key', ...keys]] : []),
    [scene, 'text', text],
    [node],
  ];
  return traits.map(trait => trait.join('\0'));
}
