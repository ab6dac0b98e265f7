// The tags of an MP3 or WAV: ID3v2.4, with the frames of its chapter addendum.
import {bytesOf, u32, u8} from './bytes.js';
import {chapterSpansOf} from './details.js';
import type {Joining} from './joining.js';
import {languageCodeOf} from './language-code.js';

const UTF8 = u8(3);
const NO_BYTE_OFFSET = 0xffffffff;
const TOP_LEVEL_AND_ORDERED = 3;
/** One byte counts the entries of a table of contents. */
const MOST_LISTED = 255;

export function id3Of(joining: Joining): Buffer {
  const {title, description} = joining.details;
  const chapters = chapterSpansOf(joining).map((span, at) => ({...span, id: `${at + 1}\0`}));
  const listed = chapters.slice(0, MOST_LISTED).map(({id}) => id);
  const frames = bytesOf(
    frame('TLAN', UTF8, languageCodeOf(joining.sounds[0]!.language)),
    title ? frame('TIT2', UTF8, title) : '',
    description ? frame('TXXX', UTF8, 'description\0', description) : '',
    listed.length
      ? frame('CTOC', 'toc\0', u8(TOP_LEVEL_AND_ORDERED, listed.length), ...listed)
      : '',
    ...chapters.map(({id, title, start, end}) => {
      const times = [start, end].map(seconds => Math.round(seconds * 1000));
      const place = u32(...times, NO_BYTE_OFFSET, NO_BYTE_OFFSET);
      return frame('CHAP', id, place, frame('TIT2', UTF8, title));
    }),
  );
  return bytesOf('ID3', u8(4, 0, 0), inSevenBits(frames.length), frames);
}

function frame(id: string, ...parts: (Uint8Array | string)[]): Buffer {
  const content = bytesOf(...parts);
  return bytesOf(id, inSevenBits(content.length), u8(0, 0), content);
}

function inSevenBits(size: number): Buffer {
  return u8(...[21, 14, 7, 0].map(shift => (size >> shift) & 0x7f));
}
