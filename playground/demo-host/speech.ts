export const SECONDS_PER_CHARACTER = 0.1;

const SAMPLE_RATE = 16_000;
const HEADER_SIZE = 44;
/** C major pentatonic, in hertz: any order of these notes sounds agreeable. */
const NOTES = [261.63, 293.66, 329.63, 392, 440];

/** Stands in for text-to-speech: a WAV file with a soft chime for each character, then silence. */
export function speak(text: string, minSeconds = 0): Buffer {
  const characters = [...text];
  const length = SAMPLE_RATE * SECONDS_PER_CHARACTER;
  const samples = Buffer.alloc(
    Math.max(characters.length * length, Math.ceil(minSeconds * SAMPLE_RATE)) * 2,
  );

  characters.forEach((character, index) => {
    if (character.trim() === '') return;
    const pitch = NOTES[character.codePointAt(0)! % NOTES.length]!;
    for (let i = 0; i < length; i++) {
      const envelope = Math.min(i / 80, 1) * (1 - i / length) ** 2;
      const wave = Math.sin((2 * Math.PI * pitch * i) / SAMPLE_RATE);
      samples.writeInt16LE(Math.round(8000 * envelope * wave), (index * length + i) * 2);
    }
  });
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
