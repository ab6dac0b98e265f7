// Adds tags and chapters to a finished WebM. The muxer has no chapters, and FFmpeg reads its title as
// `MOVIE/TITLE`, which no player shows. So it is given one tag of their size, whose place they take.
import type {Output} from '../output/output.js';
import {bytesOf, u32, u64, u8} from './bytes.js';
import {chapterSpansOf} from './details.js';
import type {Joining} from './joining.js';

/** Matroska's ids, in hexadecimal. */
const ID = {
  tags: '1254c367',
  tag: '7373',
  targets: '63c0',
  simpleTag: '67c8',
  tagName: '45a3',
  tagText: '4487',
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

export class WebmDetails {
  readonly #elements?: Buffer;
  #head!: {data: Buffer; position: number};

  /** For the muxer's format. */
  readonly listeners = {
    onSegmentHeader: (data: Uint8Array, position: number): void =>
      void (this.#head = {data: Buffer.from(data), position}),
  };

  constructor(joining: Joining) {
    const {title, description} = joining.details;
    const atoms = chapterSpansOf(joining).map(({title, start, end}, at) =>
      element(
        ID.chapter,
        element(ID.uid, u32(at + 1)),
        element(ID.start, u64(Math.round(start * 1e9))),
        element(ID.end, u64(Math.round(end * 1e9))),
        element(ID.display, element(ID.title, title), element(ID.language, 'und')),
      ),
    );
    if (!title && !description && !atoms.length) return;
    // The file's index points at the tags, so there must be one.
    const texts = {TITLE: title, DESCRIPTION: description, ENCODED_BY: 'motion-backlot'};
    const tags = Object.entries(texts).flatMap(([name, text]) =>
      text ? [element(ID.simpleTag, element(ID.tagName, name), element(ID.tagText, text))] : [],
    );
    this.#elements = bytesOf(
      element(ID.tags, element(ID.tag, element(ID.targets), ...tags)),
      atoms.length ? element(ID.chapters, element(ID.edition, ...atoms)) : '',
    );
  }

  /** For the muxer. */
  get tags(): {raw?: Record<string, Uint8Array>} {
    return this.#elements ? {raw: {PLACEHOLDER: new Uint8Array(this.#elements.length)}} : {};
  }

  addTo(output: Pick<Output, 'write'>): void {
    if (!this.#elements) return;
    const {data, position} = this.#head;
    // The tags end the header, and the placeholder's zeros end the tags.
    const at = data.lastIndexOf(ID.tags, undefined, 'hex');
    const left = data.length - at - this.#elements.length - 2;
    output.write(
      position + at,
      bytesOf(this.#elements, Buffer.from(ID.void, 'hex'), sizeOf(left, 1)),
    );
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
