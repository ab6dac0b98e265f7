export const SAMPLE_RATE = 16_000;

const HEADER_SIZE = 44;

/** A mono WAV file of 16-bit little-endian samples. */
export function wav(samples: Buffer): Buffer {
  return Buffer.concat([wavHeader(samples.length), samples]);
}

function wavHeader(dataSize: number): Buffer {
  const header = Buffer.alloc(HEADER_SIZE);
  header.write('RIFF', 0);
  header.writeUInt32LE(HEADER_SIZE - 8 + dataSize, 4);
  header.write('WAVEfmt ', 8);
  header.writeUInt32LE(16, 16); // size of the format chunk
  header.writeUInt16LE(1, 20); // PCM
  header.writeUInt16LE(1, 22); // channels
  header.writeUInt32LE(SAMPLE_RATE, 24);
  header.writeUInt32LE(SAMPLE_RATE * 2, 28); // bytes a second
  header.writeUInt16LE(2, 32); // bytes a sample
  header.writeUInt16LE(16, 34); // bits a sample
  header.write('data', 36);
  header.writeUInt32LE(dataSize, 40);
  return header;
}
