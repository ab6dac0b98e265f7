// The arithmetic code (ITU-T H.264, 9.3) of a slice whose blocks are all skipped. Every symbol but
// the last is the likely one, so the code is zeros, as many as the range doubles, and then its end.
import type {Bits} from './h264-bits.js';

/** With these in the slice's header, the skip flag starts in state 44, with "skipped" as likely. */
export const [CABAC_TABLE, CABAC_QUANTIZER] = [2, 51];

// Table 9-44 from state 44 on: the unlikely symbol's share, for each quarter of the range.
const UNLIKELY_SHARES = [
  [14, 18, 21, 24],
  [14, 17, 20, 23],
  [13, 16, 19, 22],
  [12, 15, 18, 21],
  [12, 14, 17, 20],
  [11, 14, 16, 19],
  [11, 13, 15, 18],
  [10, 12, 15, 17],
  [10, 12, 14, 16],
  [9, 11, 13, 15],
  [9, 11, 12, 14],
  [8, 10, 12, 14],
  [8, 9, 11, 13],
  [7, 9, 11, 12],
  [7, 9, 10, 12],
  [7, 8, 10, 11],
  [6, 8, 9, 11],
  [6, 7, 9, 10],
  [6, 7, 8, 9],
];
const END_SHARE = 2;

/** Writes all that follows the slice's header, with the bit that ends the unit. */
export function writeCabacSkips(bits: Bits, blocks: number): void {
  while (bits.position % 8) bits.write(1, 1);
  let range = 510;
  function narrowBy(share: number): void {
    for (range -= share; range < 256; range *= 2) bits.write(1, 0);
  }
  for (let block = 0; block < blocks; block++) {
    if (block) narrowBy(END_SHARE);
    narrowBy(UNLIKELY_SHARES[Math.min(block, UNLIKELY_SHARES.length - 1)]![(range >> 6) & 3]!);
  }
  bits.write(9, (range - END_SHARE) | 1);
}
