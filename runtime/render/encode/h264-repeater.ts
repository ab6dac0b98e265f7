// An encoder takes nearly as long over a frame that has not changed as over any other. H.264 can say
// "the same again" in a few bytes: a slice in which every block is skipped. Such frames are slipped
// in between the encoder's own, whose counters are moved on to make room.
import {Bits, escapeUnit, unescapeUnit} from './h264-bits.js';
import {CABAC_QUANTIZER, CABAC_TABLE, writeCabacSkips} from './h264-cabac.js';
import {
  KEY_SLICE,
  sequenceEndIn,
  sequenceOf,
  SLICE,
  toFrame,
  typeOf,
  unitsOf,
} from './h264-syntax.js';

const SKIPPED_SLICE_HEADER = 0x40 | SLICE;
const P_SLICE = 5;

interface StreamSyntax {
  blocks: number;
  frameNumberBits: number;
  /** 0 where frames are shown in the order of their numbers. */
  orderBits: number;
  parameterSet: number;
  hasFilterControl: boolean;
  isArithmetic: boolean;
  quantizer: number;
}

export class H264Repeater {
  /** Of the next frame, since the last key frame. */
  #number = 0;

  private constructor(private readonly syntax: StreamSyntax) {}

  /** `description` is an `avcC` box. Undefined for any stream but a plain one, with one reference and no B-frames. */
  static for(description: Uint8Array): H264Repeater | undefined {
    const syntax = syntaxOf(description);
    return syntax && new H264Repeater(syntax);
  }

  /** Takes each of the encoder's frames, in its turn. */
  renumber(frame: Uint8Array): Uint8Array {
    const units = unitsOf(frame);
    if (units.some(unit => typeOf(unit) === KEY_SLICE)) this.#number = 0;
    const renumbered = units.map(unit => (typeOf(unit) === SLICE ? this.#renumbered(unit) : unit));
    this.#number++;
    return toFrame(renumbered);
  }

  repeat(): Uint8Array {
    const {blocks, parameterSet, hasFilterControl, isArithmetic, quantizer} = this.syntax;
    // A skipped block takes less than a sixteenth of a bit.
    const room = 32 + (blocks >> 7);
    const bits = new Bits(new Uint8Array(room).fill(SKIPPED_SLICE_HEADER, 0, 1));
    for (const code of [0, P_SLICE, parameterSet]) bits.writeCode(code);
    this.#writeCounters(bits);
    // One reference frame, in its usual place, to be replaced as usual.
    bits.write(1, 1);
    bits.writeCode(0);
    bits.write(2, 0);
    if (isArithmetic) bits.writeCode(CABAC_TABLE);
    bits.writeSignedCode(isArithmetic ? CABAC_QUANTIZER - quantizer : 0);
    // No deblocking.
    if (hasFilterControl) bits.writeCode(1);
    if (isArithmetic) {
      writeCabacSkips(bits, blocks);
    } else {
      bits.writeCode(blocks);
      bits.write(1, 1);
    }
    this.#number++;
    return toFrame([escapeUnit(bits.bytes.subarray(0, Math.ceil(bits.position / 8)))]);
  }

  #renumbered(unit: Uint8Array): Uint8Array {
    const bits = new Bits(unescapeUnit(unit));
    bits.skipCodes(3);
    const start = bits.position;
    if (bits.read(this.syntax.frameNumberBits) === this.#number) return unit;
    bits.position = start;
    this.#writeCounters(bits);
    return escapeUnit(bits.bytes);
  }

  #writeCounters(bits: Bits): void {
    bits.write(this.syntax.frameNumberBits, this.#number);
    bits.write(this.syntax.orderBits, this.#number * 2);
  }
}

/** Section 7.3.2.2, and ISO 14496-15 for the box. */
function syntaxOf(box: Uint8Array): StreamSyntax | undefined {
  const sequenceEnd = sequenceEndIn(box);
  if ((box[4]! & 3) !== 3 || (box[5]! & 31) !== 1 || box[sequenceEnd] !== 1) return undefined;

  const {blocks, frameNumberBits, orderBits, ...sequence} = sequenceOf(box);
  if (sequence.hasColourPlanes || sequence.mayHaveFields) return undefined;
  if (sequence.orderType === 1 || sequence.references !== 1) return undefined;

  const picture = new Bits(unescapeUnit(box.subarray(sequenceEnd + 3)));
  const parameterSet = picture.readCode();
  picture.readCode();
  const isArithmetic = picture.read(1) === 1;
  // No field order or slice groups.
  if (picture.read(1) || picture.readCode()) return undefined;
  picture.skipCodes(2);
  const isWeighted = picture.read(3);
  const quantizer = 26 + picture.readSignedCode();
  picture.skipCodes(2);
  const hasFilterControl = picture.read(1) === 1;
  const hasRedundantPictures = picture.read(2) & 1;
  if (isWeighted || hasRedundantPictures) return undefined;
  return {
    blocks,
    frameNumberBits,
    orderBits,
    parameterSet,
    hasFilterControl,
    isArithmetic,
    quantizer,
  };
}
