// `cached()` must hash synchronously, which WebCrypto cannot, and the libraries that can would
// take a third of this entry point's size budget. The tests compare it with Node's.
const primes: number[] = [];
for (let n = 2; primes.length < 64; n++) if (primes.every(prime => n % prime)) primes.push(n);

const fractionBits = (root: number): number => ((root % 1) * 2 ** 32) | 0;
const ROUND_CONSTANTS = primes.map(prime => fractionBits(Math.cbrt(prime)));
const INITIAL_STATE = primes.slice(0, 8).map(prime => fractionBits(Math.sqrt(prime)));
const rotate = (word: number, bits: number): number => (word >>> bits) | (word << (32 - bits));

type State = [number, number, number, number, number, number, number, number];

const schedule = new Int32Array(64);
// Allocating a buffer costs more than hashing a URL.
const scratch = new Uint8Array(4096);
const encoder = new TextEncoder();

export function sha256Hex(data: string | Uint8Array): string {
  const isText = typeof data === 'string';
  const room = data.length * (isText ? 3 : 1) + 72;
  const padded = room > scratch.length ? new Uint8Array(room) : scratch;
  const length = isText
    ? encoder.encodeInto(data, padded).written
    : (padded.set(data), data.length);
  const end = Math.ceil((length + 9) / 64) * 64;
  const view = new DataView(padded.fill(0, length, end).buffer);
  padded[length] = 0x80;
  view.setBigUint64(end - 8, BigInt(length * 8));

  let state = INITIAL_STATE;
  for (let offset = 0; offset < end; offset += 64) {
    let [a, b, c, d, e, f, g, h] = state as State;
    for (let i = 0; i < 64; i++) {
      if (i < 16) {
        schedule[i] = view.getInt32(offset + i * 4);
      } else {
        const x = schedule[i - 15]!;
        const y = schedule[i - 2]!;
        schedule[i] =
          schedule[i - 16]! +
          schedule[i - 7]! +
          (rotate(x, 7) ^ rotate(x, 18) ^ (x >>> 3)) +
          (rotate(y, 17) ^ rotate(y, 19) ^ (y >>> 10));
      }
      const choice = (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g));
      const majority = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (c & (a ^ b)));
      const sum = h + choice + ROUND_CONSTANTS[i]! + schedule[i]!;
      h = g;
      g = f;
      f = e;
      e = (d + sum) | 0;
      d = c;
      c = b;
      b = a;
      a = (sum + majority) | 0;
    }
    state = [a, b, c, d, e, f, g, h].map((word, i) => (word + state[i]!) | 0);
  }
  return state.map(word => (word >>> 0).toString(16).padStart(8, '0')).join('');
}
