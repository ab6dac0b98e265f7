// H.264's frames as an MP4 holds them, and the parameter sets that say how to read their slices.
import {Bits, unescapeUnit} from './h264-bits.js';

export const [SLICE, KEY_SLICE] = [1, 5];
/** Of the sequence parameter set in an `avcC` box (ISO 14496-15), after its length. */
const SEQUENCE_START = 8;
const PROFILES_WITH_FORMAT = [44, 83, 86, 100, 110, 118, 122, 128, 134, 135, 138, 139, 244];

export interface Sequence {
  hasColourPlanes: boolean;
  frameNumberBits: number;
  orderType: number;
  /** 0 unless `orderType` is. */
  orderBits: number;
  references: number;
  blocks: number;
  mayHaveFields: boolean;
}

export function typeOf(unit: Uint8Array): number {
  return unit[0]! & 31;
}

export function sequenceEndIn(box: Uint8Array): number {
  return SEQUENCE_START + box[6]! * 256 + box[7]!;
}

/** Reads the first sequence parameter set of an `avcC` box, by section 7.3.2.1.1. */
export function sequenceOf(box: Uint8Array): Sequence {
  const bits = new Bits(unescapeUnit(box.subarray(SEQUENCE_START, sequenceEndIn(box))));
  const profile = bits.read(24) >> 16;
  bits.readCode();
  let hasColourPlanes = false;
  if (PROFILES_WITH_FORMAT.includes(profile)) {
    const isFullChroma = bits.readCode() === 3;
    hasColourPlanes = isFullChroma && bits.read(1) === 1;
    bits.skipCodes(2);
    bits.read(1);
    if (bits.read(1)) skipMatrices(bits, isFullChroma ? 12 : 8);
  }
  const frameNumberBits = bits.readCode() + 4;
  const orderType = bits.readCode();
  const orderBits = orderType === 0 ? bits.readCode() + 4 : 0;
  if (orderType === 1) {
    bits.read(1);
    bits.skipCodes(2);
    bits.skipCodes(bits.readCode());
  }
  const references = bits.readCode();
  bits.read(1);
  const blocks = (bits.readCode() + 1) * (bits.readCode() + 1);
  const mayHaveFields = !bits.read(1);
  return {
    hasColourPlanes,
    frameNumberBits,
    orderType,
    orderBits,
    references,
    blocks,
    mayHaveFields,
  };
}

/** A copy of an `avcC` box that claims `level`, unless it claims a higher one. */
export function withLevelAtLeast(box: Uint8Array, level: number): Uint8Array {
  const copy = Uint8Array.from(box);
  // The box and the parameter set both have it as their fourth byte.
  for (const at of [3, SEQUENCE_START + 3]) copy[at] = Math.max(box[at]!, level);
  return copy;
}

function skipMatrices(bits: Bits, count: number): void {
  for (let matrix = 0; matrix < count; matrix++) {
    if (!bits.read(1)) continue;
    // A scale of 0 ends the list.
    for (let left = matrix < 6 ? 16 : 64, scale = 8; left && scale; left--)
      scale = (scale + bits.readSignedCode()) & 255;
  }
}

/** Each unit has its length before it, in four bytes. */
export function unitsOf(frame: Uint8Array): Uint8Array[] {
  const view = new DataView(frame.buffer, frame.byteOffset);
  const units = [];
  for (let at = 0; at < frame.length; at += 4 + view.getUint32(at))
    units.push(frame.subarray(at + 4, at + 4 + view.getUint32(at)));
  return units;
}

export function toFrame(units: Uint8Array[]): Uint8Array {
  const frame = new Uint8Array(units.reduce((sum, {length}) => sum + 4 + length, 0));
  let at = 0;
  for (const unit of units) {
    new DataView(frame.buffer).setUint32(at, unit.length);
    frame.set(unit, at + 4);
    at += 4 + unit.length;
  }
  return frame;
}
