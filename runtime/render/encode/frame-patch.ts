// What differs between two raw frames, as runs of 32-bit words: for each its start, its length and
// its words. A run of no length ends the frame. The page writes patches, and Node applies them.

const HEADER_WORDS = 2;
// A run costs more to start than these few equal words cost to send.
const LONGEST_GAP = 8;

export type Span = [start: number, end: number];

/** Room for a 4:2:0 picture with no padding, in whole words. */
export function rawFrameOf(width: number, height: number): Uint8Array {
  return new Uint8Array(Math.ceil((width * height * 1.5) / 4) * 4);
}

/** Collects the patches of some frames. Both ends start from a frame of zeros. */
export class PatchWriter {
  readonly #known: Int32Array;
  #words = new Int32Array();
  #length = 0;

  /** `frame` is of whole words, and is read at each `add`. */
  constructor(private readonly frame: Uint8Array) {
    this.#known = new Int32Array(frame.length / 4);
  }

  get bytes(): number {
    return this.#length * 4;
  }

  /** Adds the frame as it is now. Only the given spans of its bytes may have changed. */
  add(spans: Span[] = [[0, this.frame.length]]): void {
    for (const [start, end] of spans) this.#writeRuns(start >> 2, Math.ceil(end / 4));
    this.repeat();
  }

  /** Adds a frame that equals the one before. */
  repeat(): void {
    this.#reserve(HEADER_WORDS);
    this.#writeHeader(0, 0);
  }

  /** The patches since the last call. */
  take(): Uint8Array {
    const {buffer} = this.#words.slice(0, this.#length);
    this.#length = 0;
    return new Uint8Array(buffer);
  }

  #writeRuns(first: number, end: number): void {
    const [now, known] = [new Int32Array(this.frame.buffer), this.#known];
    // Each header but the first takes the place of a longer gap.
    this.#reserve(end - first + HEADER_WORDS);
    for (let start = first; start < end; start++) {
      if (now[start] === known[start]) continue;
      let last = start;
      for (let at = start + 1; at < end && at - last <= LONGEST_GAP; at++)
        if (now[at] !== known[at]) last = at;
      const run = now.subarray(start, last + 1);
      known.set(run, start);
      this.#writeHeader(start, run.length);
      this.#words.set(run, this.#length);
      this.#length += run.length;
      start = last;
    }
  }

  #writeHeader(start: number, length: number): void {
    this.#words[this.#length++] = start;
    this.#words[this.#length++] = length;
  }

  #reserve(words: number): void {
    if (this.#length + words <= this.#words.length) return;
    const larger = new Int32Array((this.#length + words) * 2);
    larger.set(this.#words.subarray(0, this.#length));
    this.#words = larger;
  }
}

/** Brings `frame` to each of the patches' frames in turn, and says whether that changed it. */
export function* applyPatches(patches: Uint8Array, frame: Uint8Array): Generator<boolean> {
  const view = new DataView(patches.buffer, patches.byteOffset, patches.length);
  let isChanged = false;
  for (let at = 0; at < patches.length;) {
    const [start, length] = [view.getUint32(at, true) * 4, view.getUint32(at + 4, true) * 4];
    at += HEADER_WORDS * 4;
    if (length) frame.set(patches.subarray(at, (at += length)), start);
    else yield isChanged;
    isChanged = length > 0;
  }
}
