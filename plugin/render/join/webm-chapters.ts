// Adds chapters to a finished WebM, which the muxer cannot. It is given a last tag of their size, whose place they take.
import type {Output} from '../output/output.js';
import {bytesOf, u32, u64, u8} from './bytes.js';
import {chapterSpansOf} from './details.js';
import type {Joining} from './joining.js';

/** Matroska's ids, in hexadecimal. */
const ID = {
  chapters: '1043a770',
  edition: '45b9',
  chapter: 'b6',
  uid: '73c4',
  start: '91',
  end: '92',
  display: '80',
  title: '85',
  language: '437c',
  void: 'ec',
};

interface Element {
  /** Of its id, its size and its content. */
  at: number;
  sizeAt: number;
  start: number;
  end: number;
}

export class WebmChapters {
  readonly #chapters?: Buffer;
  #head!: {data: Buffer; position: number};

  /** For the muxer's format. */
  readonly listeners = {
    onSegmentHeader: (data: Uint8Array, position: number): void =>
      void (this.#head = {data: Buffer.from(data), position}),
  };

  constructor(joining: Joining) {
    const atoms = chapterSpansOf(joining).map(({title, start, end}, at) =>
      element(
        ID.chapter,
        element(ID.uid, u32(at + 1)),
        element(ID.start, u64(Math.round(start * 1e9))),
        element(ID.end, u64(Math.round(end * 1e9))),
        element(ID.display, element(ID.title, title), element(ID.language, 'und')),
      ),
    );
    if (atoms.length) this.#chapters = element(ID.chapters, element(ID.edition, ...atoms));
  }

  /** For the muxer's tags. A tag needs one entry, so the first of these stays. */
  get placeholder(): Record<string, string | Uint8Array> {
    if (!this.#chapters) return {};
    return {ENCODED_BY: 'motion-backlot', PLACEHOLDER: new Uint8Array(this.#chapters.length)};
  }

  addTo(output: Pick<Output, 'write'>): void {
    if (!this.#chapters) return;
    const {data, position} = this.#head;
    const lastIn = ({start}: Element): Element => {
      let child = elementAt(data, start);
      while (child.end < data.length) child = elementAt(data, child.end);
      return child;
    };
    const tags = lastIn(elementAt(data, 0));
    const tag = lastIn(tags);
    const {at} = lastIn(tag);
    for (const {sizeAt, start} of [tags, tag])
      output.write(position + sizeAt, sizeOf(at - start, start - sizeAt));
    const left = data.length - at - this.#chapters.length - 2;
    const padding = bytesOf(Buffer.from(ID.void, 'hex'), sizeOf(left, 1));
    output.write(position + at, bytesOf(this.#chapters, padding));
  }
}

function element(id: string, ...parts: (Uint8Array | string)[]): Buffer {
  const content = bytesOf(...parts);
  return bytesOf(Buffer.from(id, 'hex'), sizeOf(content.length, 4), content);
}

/** The place of the first bit that is set says how wide a number is. */
function sizeOf(size: number, width: number): Buffer {
  const bytes = u64(size).subarray(8 - width);
  return bytesOf(u8(bytes[0]! | (0x100 >> width)), bytes.subarray(1));
}

function elementAt(data: Buffer, at: number): Element {
  const widthAt = (place: number): number => Math.clz32(data[place]!) - 23;
  const sizeAt = at + widthAt(at);
  const start = sizeAt + widthAt(sizeAt);
  let size = data[sizeAt]! & (0xff >> (start - sizeAt));
  for (const byte of data.subarray(sizeAt + 1, start)) size = size * 256 + byte;
  return {at, sizeAt, start, end: start + size};
}
