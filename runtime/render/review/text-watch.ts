// Follows each text from one look at the video to the next.
import type {InkReader} from './ink.js';
import type {Thing} from './things.js';
import type {Appearance} from './types.js';

/** Seconds. A slow tween holds a half-changed text for about this long. */
const LONGEST_STEP = 0.45;
/** A text is seen as well as it ever is while it keeps this share of its clarity. */
const ABOUT_AS_CLEAR = 0.95;

export interface Look {
  scene: string;
  frame: number;
  /** True in a transition, where nothing is at rest. */
  isMoving: boolean;
}

export class TextWatch {
  readonly #appearances: Appearance[] = [];
  /** Seconds, by appearance. */
  readonly #typedFor = new Map<number, number>();
  /** Appearances by the thing's id, which begins with its scene's name. */
  #now = new Map<string, number>();
  #before = new Map<string, number>();

  constructor(
    private readonly ink: InkReader,
    private readonly secondsBetweenLooks: number,
  ) {}

  beginLook(): void {
    [this.#before, this.#now] = [this.#now, new Map<string, number>()];
  }

  /** Gives the index of the text's appearance. */
  follow(thing: Thing, look: Look): number {
    const {id, visible, opacity, writing} = thing;
    const last = this.#before.get(id);
    const goesOn = last !== undefined && this.#appearances[last]!.text === writing!.text;
    const index = goesOn ? last : this.#begin(thing, look, last);
    this.#now.set(id, index);

    const facts = this.#appearances[index]!;
    const clarity = visible * opacity * (look.isMoving ? 0.5 : 1);
    const {clearest} = facts;
    if (ABOUT_AS_CLEAR * clarity > clearest.clarity)
      facts.clearest = {from: look.frame, to: look.frame, clarity};
    else if (clearest.to === facts.to && clarity >= ABOUT_AS_CLEAR * clearest.clarity)
      clearest.to = look.frame;
    facts.to = look.frame;
    facts.seconds += this.secondsBetweenLooks;
    facts.mostVisible = Math.max(facts.mostVisible, visible);
    // Not at the first look, so that a tween's many texts cost nothing.
    if (goesOn && facts.seconds < 2.5 * this.secondsBetweenLooks) {
      const runs = writing!.runs();
      facts.isPassing = false;
      facts.missing = this.ink.missingIn(runs);
      facts.isMonospace = runs.length > 0 && this.ink.isMonospace(runs[0]!);
    }
    return index;
  }

  list(): Appearance[] {
    return this.#appearances.map((facts, index) => ({...facts, seconds: this.#secondsOf(index)}));
  }

  #begin({id, writing}: Thing, {scene, frame}: Look, last?: number): number {
    const {text, source} = writing!;
    const earlier = last === undefined ? undefined : this.#appearances[last]!;
    // The cursor of a typewriter is no part of what it has typed.
    const grows = earlier && text.startsWith(earlier.text.replace(/[|_▌█▍]$/u, ''));
    if (earlier && (grows || earlier.seconds < LONGEST_STEP)) earlier.isPassing = true;
    // Reading began with the first letter.
    if (grows) this.#typedFor.set(this.#appearances.length, this.#secondsOf(last!));
    const span = {from: frame, to: frame};
    const facts = {seconds: 0, mostVisible: 0, isMonospace: false, isPassing: true, missing: []};
    const clearest = {...span, clarity: 0};
    return this.#appearances.push({scene, node: id, text, source, ...span, ...facts, clearest}) - 1;
  }

  #secondsOf(index: number): number {
    return this.#appearances[index]!.seconds + (this.#typedFor.get(index) ?? 0);
  }
}
