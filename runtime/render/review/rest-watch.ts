// Notes which things are at rest together, and where.
import {distance, shorterSide, type Box} from './geometry.js';
import type {Look} from './text-watch.js';
import {toPlaced, type Thing} from './things.js';
import type {Placed, Snapshot} from './types.js';

/** A thing is at rest once this many looks in a row have found it as it was. */
const LOOKS_TO_REST = 2;
/** Shares of the picture's shorter side, a second. A slow pan or zoom is still rest. */
const DRIFT = 0.02;
/** A share of the same side. What has drifted this far is noted anew. */
const FARTHEST_DRIFT = 0.01;

export interface Followed {
  thing: Thing;
  appearance?: number;
}

interface Stay extends Followed {
  looks: number;
  /** An index into `placed`. */
  placed?: number;
}

export class RestWatch {
  readonly placed: Placed[] = [];
  readonly snapshots: Snapshot[] = [];
  readonly #side: number;
  #stays = new Map<string, Stay>();
  #open?: Snapshot;

  constructor(
    frame: Box,
    private readonly secondsBetweenLooks: number,
  ) {
    this.#side = shorterSide(frame);
  }

  /** Takes what one look saw, and gives the ids of what is at rest. To call within `inScene`. */
  note(seen: Followed[], look: Look): Set<string> {
    const stays = seen.map(followed => this.#stayOf(followed));
    this.#stays = new Map(stays.map(stay => [stay.thing.id, stay]));
    const resting = stays.filter(({looks}) => looks >= LOOKS_TO_REST);
    this.#noteResting(resting, look);
    return new Set(resting.map(({thing}) => thing.id));
  }

  #noteResting(resting: Stay[], {scene, frame}: Look): void {
    const hasMoved = ({placed, thing}: Stay, pixels: number): boolean =>
      placed === undefined || distance(this.placed[placed]!.place, thing.place) > pixels;

    const open = this.#open;
    const isAsNoted = (stay: Stay, at: number): boolean =>
      stay.placed === open!.placed[at] && !hasMoved(stay, FARTHEST_DRIFT * this.#side);
    if (open?.placed.length === resting.length && resting.every(isAsNoted)) {
      open.to = frame;
      return;
    }
    this.#open = undefined;
    if (!resting.some(({thing}) => thing.writing)) return;
    for (const stay of resting)
      if (hasMoved(stay, 0.5))
        stay.placed = this.placed.push(toPlaced(stay.thing, stay.appearance)) - 1;
    this.#open = {scene, from: frame, to: frame, placed: resting.map(({placed}) => placed!)};
    this.snapshots.push(this.#open);
  }

  #stayOf({thing, appearance}: Followed): Stay {
    const last = this.#stays.get(thing.id);
    const isAsBefore =
      last &&
      last.appearance === appearance &&
      distance(last.thing.place, thing.place) <= DRIFT * this.secondsBetweenLooks * this.#side &&
      Math.abs(last.thing.visible - thing.visible) < 0.005 &&
      Math.abs(last.thing.opacity - thing.opacity) < 0.01;
    return isAsBefore
      ? {thing, appearance, looks: last.looks + 1, placed: last.placed}
      : {thing, appearance, looks: 0};
  }
}
