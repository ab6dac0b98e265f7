// One canvas's drawing calls: their hash, and those that have not been painted yet.
// Calls that set state always run at once too, so that getters and `measureText` answer as usual.
import {Hash} from './hash.js';
import {hashArguments, hashIngredient, Ingredient, type Waiting} from './ingredient.js';
import {hashPixels} from './pixels.js';

export type Context = CanvasRenderingContext2D;
export type Call = (this: Context, ...values: never[]) => unknown;

/** The browser's own methods. */
export type Natives = Record<'save' | 'restore' | 'reset', Call>;

// Past this many entries, putting calls off would only cost memory.
const LONGEST_LOG = 400_000;
const NOTHING: unknown[] = [];

interface Log extends Waiting {
  /** Each call, then its arguments. */
  entries: unknown[];
  /** How deep the saved states went when the canvas was cleared. Absent if it was resized. */
  depth?: number;
  /** True while the current path is one from before the log. */
  hasOldPath: boolean;
}

interface SavedState {
  low: number;
  high: number;
  fillStyle?: Ingredient;
  strokeStyle?: Ingredient;
  isClipped: boolean;
}

export class Recording extends Ingredient {
  /** Set for Motion Canvas's own canvases. A scene's may be read in ways that we do not know of. */
  mayWait = false;
  /** How many calls have painted on it, with those of the canvases that were drawn on it. */
  strokes = 0;
  /** These can change after they are set, so they are hashed as they are used. */
  fillStyle?: Ingredient;
  strokeStyle?: Ingredient;
  isClipped = false;
  log?: Log;
  readonly #kind: Hash;
  readonly #state = new Hash();
  readonly #path = new Hash();
  readonly #saved: SavedState[] = [];
  /** True if the state outside any `save` holds something that cannot be seen into. */
  #staysOpaque = false;
  #pixels?: Hash;

  constructor(
    readonly context: Context,
    private readonly natives: Natives,
    /** Hashes all state that getters can tell. */
    private readonly hashState: (hash: Hash, context: Context) => boolean,
  ) {
    super();
    const {alpha, colorSpace} = context.getContextAttributes?.() ?? {};
    this.#kind = new Hash().text(`${alpha} ${colorSpace}`);
  }

  /** Of the picture as it now is. */
  addTo(hash: Hash): void {
    const {canvas} = this.context;
    if (this.isOpaque) hash.add((this.#pixels ??= hashPixels(canvas, canvas.width, canvas.height)));
    else hash.word(canvas.width).word(canvas.height).add(this.#kind).add(this.content);
  }

  save(): void {
    const {low, high} = this.#state;
    const {fillStyle, strokeStyle, isClipped} = this;
    this.#saved.push({low, high, fillStyle, strokeStyle, isClipped});
    this.#run(this.natives.save, NOTHING);
  }

  restore(): void {
    const saved = this.#saved.pop();
    if (!saved) return;
    ({low: this.#state.low, high: this.#state.high} = saved);
    ({fillStyle: this.fillStyle, strokeStyle: this.strokeStyle, isClipped: this.isClipped} = saved);
    this.#run(this.natives.restore, NOTHING);
  }

  /** A replay starts from the state outside any `save`, so that must not change under it. */
  beforeStateChange(): void {
    if (!this.#saved.length && this.log?.depth !== undefined) this.paintNow();
  }

  setState(id: number, call: Call, values: unknown[], usesPath = false): void {
    this.beforeStateChange();
    if (usesPath) this.#state.add(this.#currentPath());
    if (!hashArguments(this.#state.word(id), values, this.log)) this.becomeOpaque();
    this.#run(call, values);
  }

  beginPath(call: Call): void {
    if (this.log) this.log.hasOldPath = false;
    this.#path.restart();
    this.#run(call, NOTHING);
  }

  /** Points take the transform that holds when they are added. */
  extendPath(id: number, call: Call, values: unknown[]): void {
    if (!hashArguments(this.#currentPath().add(this.#state).word(id), values)) this.becomeOpaque();
    this.#run(call, values);
  }

  /** To call first. The caller may add to the hash that it gives, and then calls `paint`. */
  beginStroke(id: number, usesPath = false): Hash {
    this.beforeChange();
    this.#pixels = undefined;
    this.strokes++;
    const {content, fillStyle, strokeStyle} = this;
    content.add(this.#state).word(id);
    if (usesPath) content.add(this.#currentPath());
    if (fillStyle && !hashIngredient(content, fillStyle, this.log)) this.becomeOpaque();
    if (strokeStyle && !hashIngredient(content, strokeStyle, this.log)) this.becomeOpaque();
    return content;
  }

  /** Paints now, or when the pixels are needed. */
  paint(call: Call, values: unknown[]): void {
    if (!this.log) call.apply(this.context, values as never[]);
    else if (this.log.entries.push(call, values) > LONGEST_LOG) this.paintNow();
  }

  /** `call` clears every pixel, so nothing before it counts. */
  clear(call: Call, values: unknown[]): void {
    this.forgetPicture();
    // A canvas that is cleared and drawn anew for each frame then has no history.
    if (!this.#saved.length)
      this.#staysOpaque = !this.hashState(this.#state.restart(), this.context);
    const {low, high} = this.#state;
    const isPlain = this.#saved.every(saved => saved.low === low && saved.high === high);
    if (isPlain) this.isOpaque = this.#staysOpaque;
    this.#dropLog();
    if (isPlain) this.#startLog(this.#saved.length);
    this.paint(call, values);
  }

  /** Before something that replaces every pixel. */
  forgetPicture(): void {
    this.beforeChange();
    this.content.restart();
    this.strokes = 0;
    this.#pixels = undefined;
  }

  /** Before the canvas is resized or reset, which takes all of its state too. */
  reset(): void {
    this.forgetPicture();
    this.#dropLog();
    this.#state.restart();
    this.#path.restart();
    this.#saved.length = 0;
    this.fillStyle = this.strokeStyle = undefined;
    this.isClipped = this.isOpaque = this.#staysOpaque = false;
    this.#startLog(undefined);
  }

  /** From now on it is painted at once, and counts by its pixels. */
  becomeOpaque(): void {
    this.paintNow();
    this.isOpaque = true;
    this.#staysOpaque ||= !this.#saved.length;
  }

  /** Brings the pixels up to date. */
  readonly paintNow = (): void => {
    const {log, context, natives} = this;
    if (!log) return;
    const {entries, depth} = log;
    this.#dropLog();
    if (depth === undefined) natives.reset.call(context);
    else {
      for (let level = this.#saved.length; level > 0; level--) natives.restore.call(context);
      for (let level = 0; level < depth; level++) natives.save.call(context);
    }
    for (let at = 0; at < entries.length; at += 2)
      (entries[at] as Call).apply(context, entries[at + 1] as never[]);
  };

  #run(call: Call, values: unknown[]): void {
    call.apply(this.context, values as never[]);
    this.log?.entries.push(call, values);
  }

  #currentPath(): Hash {
    if (this.log?.hasOldPath) this.paintNow();
    return this.#path;
  }

  #startLog(depth: number | undefined): void {
    if (this.mayWait && !this.isOpaque)
      this.log = {entries: [], depth, hasOldPath: depth !== undefined, paint: this.paintNow};
  }

  #dropLog(): void {
    if (this.log) Object.assign(this.log, {paint: undefined, entries: NOTHING});
    this.log = undefined;
  }
}
