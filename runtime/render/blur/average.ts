// The mean of some pictures. A pixel that is the same in all of them keeps its exact value.

export class Average {
  #first!: Uint32Array;
  /** For each channel, by how much the later pictures differ from the first, with colours times their alpha. */
  #sums = new Int32Array();
  #count = 0;

  /** Four bytes a pixel, with straight alpha. The first picture since `take` is kept, and becomes the result. */
  add(pixels: Uint8ClampedArray): void {
    const words = new Uint32Array(pixels.buffer, pixels.byteOffset, pixels.length / 4);
    if (!this.#count++) {
      this.#first = words;
      if (this.#sums.length !== pixels.length) this.#sums = new Int32Array(pixels.length);
      return;
    }
    const [first, sums] = [this.#first, this.#sums];
    for (let at = 0; at < words.length; at++) {
      const [word, usual] = [words[at]!, first[at]!];
      if (word === usual) continue;
      for (let channel = 0; channel < 4; channel++)
        sums[at * 4 + channel]! += weighed(word, channel) - weighed(usual, channel);
    }
  }

  /** Counts the first picture once more. */
  repeatFirst(): void {
    this.#count++;
  }

  /** Writes the mean into the first picture, and starts again. */
  take(): void {
    const [first, sums, count] = [this.#first, this.#sums, this.#count];
    for (let at = 0, sum = 0; at < first.length; at++, sum += 4) {
      if (!(sums[sum]! | sums[sum + 1]! | sums[sum + 2]! | sums[sum + 3]!)) continue;
      const usual = first[at]!;
      const alphas = weighed(usual, 3) * count + sums[sum + 3]!;
      let word = Math.round(alphas / count) << 24;
      for (let channel = 0; alphas && channel < 3; channel++) {
        const total = weighed(usual, channel) * count + sums[sum + channel]!;
        word |= Math.round(total / alphas) << (8 * channel);
      }
      first[at] = word;
    }
    sums.fill(0);
    this.#count = 0;
  }
}

function weighed(word: number, channel: number): number {
  const alpha = word >>> 24;
  return channel === 3 ? alpha : ((word >>> (8 * channel)) & 255) * alpha;
}
