// A decoder tells two IDR pictures in a row apart by their `idr_pic_id` (ITU-T H.264, 7.4.3). Every
// segment's encoder starts with the same one, so they clash after a segment that ends on a key frame.
import {Bits, escapeUnit, unescapeUnit} from './h264-bits.js';
import {KEY_SLICE, sequenceOf, toFrame, typeOf, unitsOf, type Sequence} from './h264-syntax.js';

const HIGHEST_ID = 65_535;
// More than a slice's header takes up to the end of its id.
const HEAD_BYTES = 32;

/** `description` is an `avcC` box. The function takes all of a stream's frames, in decode order. */
export function createKeyIdSeparator(description: Uint8Array): (frame: Uint8Array) => Uint8Array {
  const sequence = sequenceOf(description);
  const isKey = (unit: Uint8Array): boolean => typeOf(unit) === KEY_SLICE;
  let lastId: number | undefined;
  return frame => {
    const units = unitsOf(frame);
    const head = units.find(isKey)?.subarray(0, HEAD_BYTES);
    const id = head && atId(head, sequence).readCode();
    const clashes = id !== undefined && id === lastId;
    lastId = clashes ? otherThan(id) : id;
    if (!clashes) return frame;
    return toFrame(units.map(unit => (isKey(unit) ? withId(unit, sequence, lastId!) : unit)));
  };
}

/**
 * Its code is as long, or whole bytes longer or shorter. So the rest of the slice keeps its place
 * within its bytes, which arithmetic coding relies on.
 */
function otherThan(id: number): number {
  if (id === 0) return 15;
  if (id === HIGHEST_ID) return 0;
  return ((id + 1) ^ 1) - 1;
}

function atId(unit: Uint8Array, sequence: Sequence): Bits {
  const bits = new Bits(unescapeUnit(unit));
  bits.skipCodes(3);
  bits.read((sequence.hasColourPlanes ? 2 : 0) + sequence.frameNumberBits);
  if (sequence.mayHaveFields && bits.read(1)) bits.read(1);
  return bits;
}

function withId(unit: Uint8Array, sequence: Sequence, id: number): Uint8Array {
  const old = atId(unit, sequence);
  const start = old.position;
  const growth = (codeLength(id) - codeLength(old.readCode())) / 8;
  const bits = new Bits(new Uint8Array(old.bytes.length + growth));
  const rest = old.position >> 3;
  bits.bytes.set(old.bytes.subarray(0, start >> 3));
  bits.bytes.set(old.bytes.subarray(rest), rest + growth);
  // The bits that share a byte with the start of the id.
  old.position = bits.position = start & ~7;
  bits.write(start & 7, old.read(start & 7));
  bits.writeCode(id);
  return escapeUnit(bits.bytes);
}

function codeLength(value: number): number {
  return 2 * (31 - Math.clz32(value + 1)) + 1;
}
