// MP3, AAC and Ogg files can be joined with `cat`, and FFmpeg plays them all. The media library and
// the browser stop where the channels, the sample rate or the stream change, so this finds those places.
import {lettersAt, viewOf, type FileBytes} from './file-bytes.js';

export interface Part {
  /** In bytes. */
  start: number;
  length: number;
}

interface Frame {
  size: number;
  /** What a decoder is set up for. Absent in a tag, and in what carries on as before. */
  setup?: string | symbol;
}

type FrameReader = (bytes: Uint8Array, at: number) => Frame | undefined;

const READ_AT_ONCE = 2 ** 20;
// Holds an Ogg page and the header of the next.
const LOOK_AHEAD = 2 ** 17;
const MPEG1_KILOBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_KILOBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

/** One part for a file that is all of a piece, or of another format. */
export async function joinedParts(file: FileBytes): Promise<Part[]> {
  const starts = [0];
  let at = 0;
  for (let tag; (tag = id3Tag(await file.read(at, 10), 0));) at += tag.size;
  const head = await file.read(at, 2048);
  // Some taggers leave zeros behind their tag.
  const first = head.findIndex(Boolean);
  const frameAt = [mp3Frame, adtsFrame, oggPage].find(reader => reader(head, first));
  let current: Frame['setup'];
  while (frameAt && at < file.size) {
    const bytes = await file.read(at, READ_AT_ONCE + LOOK_AHEAD);
    if (!bytes.length) break;
    let done = 0;
    while (done < Math.min(bytes.length, READ_AT_ONCE)) {
      const frame = id3Tag(bytes, done) ?? frameAt(bytes, done);
      const isNew = frame?.setup !== undefined && frame.setup !== current;
      // Anything may look like a header, such as the picture in a tag. Three in a row are real.
      if (!frame || (isNew && !isFollowed(bytes, done, frameAt, 2))) {
        done++;
        continue;
      }
      if (isNew && current) starts.push(at + done);
      current = frame.setup ?? current;
      done += frame.size;
    }
    at += done;
  }
  return starts.map((start, index) => ({start, length: (starts[index + 1] ?? file.size) - start}));
}

function isFollowed(bytes: Uint8Array, at: number, frameAt: FrameReader, count: number): boolean {
  const {size, setup} = frameAt(bytes, at)!;
  const next = frameAt(bytes, at + size);
  if (!next || (next.setup ?? setup) !== setup) return false;
  return count === 1 || frameAt === oggPage || isFollowed(bytes, at + size, frameAt, count - 1);
}

function id3Tag(bytes: Uint8Array, at: number): Frame | undefined {
  if (bytes[at] !== 0x49 || lettersAt(bytes, at, 3) !== 'ID3') return undefined;
  const digits = bytes.subarray(at + 6, at + 10);
  if (digits.length < 4 || bytes[at + 3]! > 4 || digits.some(digit => digit > 127))
    return undefined;
  return {size: 10 + digits.reduce((size, digit) => size * 128 + digit, 0)};
}

function mp3Frame(bytes: Uint8Array, at: number): Frame | undefined {
  if (bytes[at] !== 0xff || at + 4 > bytes.length || (bytes[at + 1]! & 0xe6) !== 0xe2)
    return undefined;
  const [version, third] = [(bytes[at + 1]! >> 3) & 3, bytes[at + 2]!];
  const kilobits = (version === 3 ? MPEG1_KILOBITS : MPEG2_KILOBITS)[third >> 4];
  const rate = [44_100, 48_000, 32_000][(third >> 2) & 3]! * [0.25, 0, 0.5, 1][version]!;
  if (!kilobits || !rate) return undefined;
  const size = Math.floor(((version === 3 ? 144_000 : 72_000) * kilobits) / rate);
  return {size: size + ((third >> 1) & 1), setup: `${rate} ${bytes[at + 3]! >> 6 === 3}`};
}

function adtsFrame(bytes: Uint8Array, at: number): Frame | undefined {
  if (bytes[at] !== 0xff || at + 7 > bytes.length || (bytes[at + 1]! & 0xf6) !== 0xf0)
    return undefined;
  const fields = viewOf(bytes).getUint32(at + 2);
  const size = (fields >> 5) & 0x1fff;
  // The profile, the rate and the channels.
  return size < 7 ? undefined : {size, setup: String((fields >>> 22) & 0x3f7)};
}

function oggPage(bytes: Uint8Array, at: number): Frame | undefined {
  if (bytes[at] !== 0x4f || at + 27 > bytes.length || lettersAt(bytes, at, 4) !== 'OggS')
    return undefined;
  const lengths = bytes.subarray(at + 27, at + 27 + bytes[at + 26]!);
  const size = lengths.reduce((sum, length) => sum + length, 27 + lengths.length);
  // Each stream has a setup of its own. Those that begin together play together, and count as one.
  const isFirst = (page: number): boolean => !!(bytes[page + 5]! & 2);
  return {size, setup: isFirst(at) && !isFirst(at + size) ? Symbol() : undefined};
}
