// The little of H.264's bit syntax (ITU-T H.264, 7.2 and 7.4.1) that editing a slice's header takes.

/** Drops the bytes that keep a unit from holding a start code. */
export function unescapeUnit(bytes: Uint8Array): Uint8Array {
  const plain = new Uint8Array(bytes.length);
  let [length, start] = [0, 0];
  for (let at = bytes.indexOf(3, 2); at >= 0; at = bytes.indexOf(3, at + 1)) {
    if (bytes[at - 1] || bytes[at - 2]) continue;
    plain.set(bytes.subarray(start, at), length);
    length += at - start;
    start = at + 1;
  }
  plain.set(bytes.subarray(start), length);
  return plain.subarray(0, length + bytes.length - start);
}

export function escapeUnit(bytes: Uint8Array): Uint8Array {
  const escaped = new Uint8Array(Math.ceil(bytes.length * 1.5) + 1);
  let [length, zeros] = [0, 0];
  for (const byte of bytes) {
    if (zeros === 2 && byte <= 3) [escaped[length++], zeros] = [3, 0];
    escaped[length++] = byte;
    zeros = byte ? 0 : zeros + 1;
  }
  // Arithmetic coding may pad a slice with zeros, which a unit must not end in.
  if (zeros === 2) escaped[length++] = 3;
  return escaped.subarray(0, length);
}

/** Reads and writes in place, from after the unit's first byte. */
export class Bits {
  position = 8;

  constructor(readonly bytes: Uint8Array) {}

  read(count: number): number {
    let value = 0;
    for (; count > 0; count--, this.position++)
      value =
        value * 2 + (((this.bytes[this.position >> 3] ?? 0xff) >> (7 - (this.position & 7))) & 1);
    return value;
  }

  /** An Exp-Golomb code. A signed one has the same length. */
  readCode(): number {
    let zeros = 0;
    while (!this.read(1)) zeros++;
    return 2 ** zeros - 1 + this.read(zeros);
  }

  readSignedCode(): number {
    const code = this.readCode();
    return code % 2 ? (code + 1) / 2 : -code / 2;
  }

  skipCodes(count: number): void {
    for (; count > 0; count--) this.readCode();
  }

  write(count: number, value: number): void {
    for (; count > 0; count--, this.position++) {
      const mask = 0x80 >> (this.position & 7);
      const others = this.bytes[this.position >> 3]! & ~mask;
      this.bytes[this.position >> 3] = (value >> (count - 1)) & 1 ? others | mask : others;
    }
  }

  writeSignedCode(value: number): void {
    this.writeCode(value > 0 ? value * 2 - 1 : -value * 2);
  }

  writeCode(value: number): void {
    const zeros = 31 - Math.clz32(value + 1);
    this.write(zeros, 0);
    this.write(zeros + 1, value + 1);
  }
}
