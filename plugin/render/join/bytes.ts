// Big-endian numbers, as containers store them.

function ofWidth(width: number): (...values: number[]) => Buffer {
  return (...values) => {
    const bytes = Buffer.alloc(width * values.length);
    values.forEach((value, at) => bytes.writeUIntBE(value, at * width, width));
    return bytes;
  };
}

export const [u8, u16, u32] = [ofWidth(1), ofWidth(2), ofWidth(4)];

export function u64(value: number): Buffer {
  const bytes = Buffer.alloc(8);
  bytes.writeBigUInt64BE(BigInt(value));
  return bytes;
}

/** Text goes in as UTF-8. */
export function bytesOf(...parts: (Uint8Array | string)[]): Buffer {
  return Buffer.concat(parts.map(part => (typeof part === 'string' ? Buffer.from(part) : part)));
}
