// Notes things that move as one, as in a pan or on a card that slides. They are at rest to each other.
import type {DrawnNode} from '../../motion-canvas/drawn-nodes.js';
import {distance, type Box, type Matrix} from './geometry.js';
import type {Followed} from './rest-watch.js';
import type {Look} from './text-watch.js';
import {toPlaced} from './things.js';
import type {Placed, Snapshot} from './types.js';

/** A thing is carried once this many looks in a row have found it as it was, but for its carrier's motion. */
const LOOKS_TO_SETTLE = 2;
/** A group is noted at most once in so many looks. */
const LOOKS_BETWEEN = 4;

interface Ride {
  carrier: string;
  appearance?: number;
  box: Box;
  opacity: number;
  looks: number;
}

export class CarriedWatch {
  readonly snapshots: Snapshot[] = [];
  /** By the node's id. */
  #matrices = new Map<string, Matrix>();
  /** By the thing's id. */
  #rides = new Map<string, Ride>();
  /** The look at which each carrier's group was last noted. */
  readonly #notedAt = new Map<string, number>();
  #looks = 0;

  /** `placed` is the list to add to. */
  constructor(private readonly placed: Placed[]) {}

  /** `resting` are those that are at rest in the picture too. To call within `inScene`. */
  note(seen: Followed[], resting: Set<string>, {scene, frame}: Look): void {
    const [carrierOf, before] = [this.#findCarriers(), this.#rides];
    const groups = new Map<string, Followed[]>();
    this.#rides = new Map();
    this.#looks++;
    for (const followed of seen) {
      const {id, node, box, opacity} = followed.thing;
      const [carrier, last, {appearance}] = [carrierOf(node), before.get(id), followed];
      if (!carrier) continue;
      const isAsBefore =
        last?.carrier === carrier &&
        last.appearance === appearance &&
        distance(last.box, box) < 0.5 &&
        Math.abs(last.opacity - opacity) < 0.01;
      const looks = isAsBefore ? last.looks + 1 : 0;
      this.#rides.set(id, {carrier, appearance, box, opacity, looks});
      if (looks >= LOOKS_TO_SETTLE && !groups.get(carrier)?.push(followed))
        groups.set(carrier, [followed]);
    }

    for (const [carrier, group] of groups) {
      if (this.#looks - (this.#notedAt.get(carrier) ?? -Infinity) < LOOKS_BETWEEN) continue;
      if (group.length < 2 || group.every(({thing}) => !thing.writing || resting.has(thing.id)))
        continue;
      this.#notedAt.set(carrier, this.#looks);
      const placed = group.map(
        ({thing, appearance}) => this.placed.push({...toPlaced(thing, appearance), carrier}) - 1,
      );
      this.snapshots.push({scene, from: frame, to: frame, placed});
    }
  }

  /** A node's carrier is the nearest node, from itself up, that has moved in its parent since the last look. */
  #findCarriers(): (node: DrawnNode | undefined) => string | undefined {
    const [before, carriers] = [this.#matrices, new Map<DrawnNode, string | undefined>()];
    const now = (this.#matrices = new Map<string, Matrix>());
    return function carrierOf(node): string | undefined {
      if (node && !carriers.has(node)) {
        const [matrix, above] = [node.ownMatrix(), carrierOf(node.parent)];
        now.set(node.id, matrix);
        carriers.set(node, isSame(matrix, before.get(node.id)) ? above : node.id);
      }
      return node && carriers.get(node);
    };
  }
}

function isSame(one: Matrix, other: Matrix | undefined): boolean {
  if (one === other || !other) return !!other;
  const isNear = (name: keyof Matrix, most: number): boolean =>
    Math.abs(one[name] - other[name]) < most;
  return (
    (['a', 'b', 'c', 'd'] as const).every(name => isNear(name, 1e-5)) &&
    isNear('e', 0.05) &&
    isNear('f', 0.05)
  );
}
