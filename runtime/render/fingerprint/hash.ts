// Fed tens of thousands of times a frame, which SHA-256 would be too slow for. It tells drawings
// apart, and need not stand up to someone who looks for a collision.

const float = new Float64Array(1);
const halves = new Int32Array(float.buffer);
const lanes = new Int32Array(4);
const RUN = 4096;

/** 64 bits. No step loses any, so two inputs that differ in one word never have the same hash. */
export class Hash {
  constructor(
    public low = 0x243f6a88,
    public high = 0x13198a2e,
  ) {}

  word(word: number): this {
    const mixed = Math.imul(this.low ^ word, 0x9e3779b1);
    const low = mixed ^ (mixed >>> 15);
    const high = Math.imul((this.high + low) | 0, 0x85ebca77);
    this.low = high ^ (high >>> 13);
    this.high = low;
    return this;
  }

  number(value: number): this {
    float[0] = value;
    // NaN has many bit patterns.
    return value === value ? this.word(halves[0]!).word(halves[1]!) : this.word(-1).word(-1);
  }

  text(text: string): this {
    this.word(text.length);
    // Past the end there is NaN, which shifts to 0.
    for (let at = 0; at < text.length; at += 2)
      this.word(text.charCodeAt(at) | (text.charCodeAt(at + 1) << 16));
    return this;
  }

  pixels({data, width}: ImageData): this {
    const words = new Int32Array(data.buffer, data.byteOffset, data.byteLength >> 2);
    const whole = words.length & ~3;
    lanes.set([1, 2, 3, 4]);
    // In short calls, which the engine compiles far better than one long loop.
    for (let at = 0; at < whole; at += RUN) mixLanes(words, at, Math.min(at + RUN, whole));
    for (const word of [...words.subarray(whole), ...lanes]) this.word(word);
    return this.word(width).word(words.length);
  }

  add(other: Hash): this {
    return this.word(other.low).word(other.high);
  }

  restart(): this {
    this.low = 0x243f6a88;
    this.high = 0x13198a2e;
    return this;
  }

  toString(): string {
    return [this.high, this.low].map(half => (half >>> 0).toString(16).padStart(8, '0')).join('');
  }
}

/** Four lanes, which the processor runs side by side. Each takes in its neighbour, so that a change spreads over all. */
function mixLanes(words: Int32Array, from: number, to: number): void {
  let a = lanes[0]!;
  let b = lanes[1]!;
  let c = lanes[2]!;
  let d = lanes[3]!;
  for (let at = from; at < to; at += 4) {
    const first = Math.imul(a ^ words[at]!, 0x9e3779b1 | 0);
    const second = Math.imul(b ^ words[at + 1]!, 0x85ebca77 | 0);
    const third = Math.imul(c ^ words[at + 2]!, 0xc2b2ae3d | 0);
    const fourth = Math.imul(d ^ words[at + 3]!, 0x27d4eb2f);
    a = second ^ (second >>> 15);
    b = ((third ^ (third >>> 15)) + a) | 0;
    c = fourth ^ (fourth >>> 15);
    d = ((first ^ (first >>> 15)) + c) | 0;
  }
  lanes[0] = a;
  lanes[1] = b;
  lanes[2] = c;
  lanes[3] = d;
}
