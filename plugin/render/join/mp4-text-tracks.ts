// Adds subtitles and chapters to a finished MP4 or MOV, as timed text (3GPP TS 26.245). The muxer has no
// chapters, and its only subtitles are WebVTT, which FFmpeg and the players built on it do not read in an MP4.
import {boxesIn, type Box} from '../../../runtime/media/mp4-boxes.js';
import {toTimedText} from '../../../runtime/subtitles/file-formats.js';
import type {Output} from '../output/output.js';
import {bytesOf, u16, u32, u64, u8} from './bytes.js';
import {chapterSpansOf} from './details.js';
import type {Joining, Track} from './joining.js';
import {languageCodeOf} from './language-code.js';

const HEADER = 8;
const IDENTITY = u32(0x10000, 0, 0, 0, 0x10000, 0, 0, 0, 0x40000000);
const IN_MOVIE_BUT_OFF = 2;
/** The muxer's own number for tracks of which a player shows one. */
const SUBTITLE_GROUP = 2;
/** A share of the picture's shorter side. */
const FONT_SIZE = 0.05;

interface TextTrack extends Track {
  isChapters: boolean;
  /** Milliseconds before its first sample. */
  delay: number;
  samples: {data: Buffer; milliseconds: number}[];
}

export class TextTracks {
  readonly #tracks: TextTrack[];
  #index!: {data: Buffer; position: number};
  #indexEnd!: number;

  /** For the muxer's format. */
  readonly listeners = {
    onMoov: (data: Uint8Array, position: number): void =>
      void (this.#index = {data: Buffer.from(data), position}),
    onMdat: (_: Uint8Array, position: number): void => void (this.#indexEnd = position),
  };

  constructor(private readonly joining: Joining) {
    const subtitles = joining.subtitles.map(({cues, ...track}): TextTrack => {
      const spans = cues.map(cue => ({...cue, text: toTimedText(cue)}));
      return {...track, isChapters: false, delay: 0, samples: samplesOf(spans, 0)};
    });
    const spans = chapterSpansOf(joining).map(span => ({...span, text: span.title}));
    const delay = Math.round((spans[0]?.start ?? 0) * 1000);
    const chapters = {language: 'und', isChapters: true, delay, samples: samplesOf(spans, delay)};
    this.#tracks = [...subtitles, chapters].filter(({samples}) => samples.length);
  }

  /** By how much the index will grow. */
  get indexBytes(): number {
    const boxes = this.#tracks.map(track => this.#trackBox(track, {id: 0, offset: 0, rate: 1}));
    return boxes.length ? bytesOf(...boxes, chapterLink(0)).length : 0;
  }

  /** The texts go at the end of the file, which is `size` bytes long. */
  async addTo(output: Pick<Output, 'write'>, size: number): Promise<void> {
    if (!this.#tracks.length) return;
    const {data, position} = this.#index;
    const whole = ({start, end}: Box): Buffer => data.subarray(start - HEADER, end);
    const [header, first, ...others] = await childrenOf(data, {start: HEADER, end: data.length});
    // After the version and two dates, which version 1 gives eight bytes each.
    const rate = data.readUInt32BE(header!.start + (data[header!.start] ? 20 : 12));
    const firstId = data.readUInt32BE(header!.end - 4);
    data.writeUInt32BE(firstId + this.#tracks.length, header!.end - 4);

    const texts = this.#tracks.map(({samples}) => Buffer.concat(samples.map(({data}) => data)));
    let offset = size + HEADER;
    const added = this.#tracks.map((track, at) => {
      const trak = this.#trackBox(track, {id: firstId + at, offset, rate});
      offset += texts[at]!.length;
      return trak;
    });
    const chaptersAt = this.#tracks.findIndex(({isChapters}) => isChapters);
    const [trackHeader, ...rest] = (await childrenOf(data, first!)).map(whole);
    const link = chaptersAt < 0 ? [] : [chapterLink(firstId + chaptersAt)];
    const index = box(
      'moov',
      whole(header!),
      box('trak', trackHeader!, ...link, ...rest),
      ...others.filter(({type}) => type === 'trak').map(whole),
      ...added,
      ...others.filter(({type}) => type !== 'trak').map(whole),
    );
    output.write(size, box('mdat', ...texts));
    output.write(position, bytesOf(index, u32(this.#indexEnd - position - index.length), 'free'));
  }

  /** `rate` is the movie's unit of time, and `offset` is where the track's samples are. */
  #trackBox(
    {language, name, isChapters, delay, samples}: TextTrack,
    {id, offset, rate}: {id: number; offset: number; rate: number},
  ): Buffer {
    const {width, height} = isChapters ? {width: 0, height: 0} : this.joining;
    const length = samples.reduce((sum, {milliseconds}) => sum + milliseconds, 0);
    const inMovie = (milliseconds: number): number => Math.round((milliseconds * rate) / 1000);
    const letters = [...languageCodeOf(language)].map(letter => letter.charCodeAt(0) - 0x60);
    const edits = u32(0, 2, inMovie(delay), 0xffffffff, 0x10000, inMovie(length), 0, 0x10000);
    const table = box(
      'stbl',
      box('stsd', u32(0, 1), sampleEntry(Math.min(width, height))),
      box('stts', u32(0, samples.length), ...samples.map(one => u32(1, one.milliseconds))),
      box('stsc', u32(0, 1, 1, samples.length, 1)),
      box('stsz', u32(0, 0, samples.length), ...samples.map(({data}) => u32(data.length))),
      box('co64', u32(0, 1), u64(offset)),
    );
    return box(
      'trak',
      box(
        'tkhd',
        u32(IN_MOVIE_BUT_OFF, 0, 0, id, 0, inMovie(delay + length), 0, 0),
        u16(0, isChapters ? 0 : SUBTITLE_GROUP, 0, 0),
        IDENTITY,
        u16(width, 0, height, 0),
      ),
      ...(delay ? [box('edts', box('elst', edits))] : []),
      box(
        'mdia',
        box('mdhd', u32(0, 0, 0, 1000, length), u16(letters.reduce(inFiveBits), 0)),
        box('hdlr', u32(0, 0), isChapters ? 'text' : 'sbtl', u32(0, 0, 0), u8(0)),
        box(
          'minf',
          box('nmhd', u32(0)),
          box('dinf', box('dref', u32(0, 1), box('url ', u32(1)))),
          table,
        ),
      ),
      ...(name ? [box('udta', box('name', name))] : []),
    );
  }
}

/** A track has no gaps, so an empty text fills each. */
function samplesOf(
  spans: {start: number; end: number; text: string}[],
  from: number,
): TextTrack['samples'] {
  let reached = from;
  const upTo = (seconds: number, text: string): TextTrack['samples'] => {
    const milliseconds = Math.round(seconds * 1000) - reached;
    if (milliseconds <= 0) return [];
    reached += milliseconds;
    return [{data: bytesOf(u16(Buffer.byteLength(text)), text), milliseconds}];
  };
  return spans.flatMap(({start, end, text}) => [...upTo(start, ''), ...upTo(end, text)]);
}

/** White text, centred at the bottom. */
function sampleEntry(shorterSide: number): Buffer {
  const fontSize = Math.min(Math.max(Math.round(shorterSide * FONT_SIZE), 12), 255);
  const placing = bytesOf(u32(0), u8(1, 0xff), u32(0, 0, 0));
  const style = bytesOf(u16(0, 0, 1), u8(0, fontSize), u32(0xffffffff));
  const font = 'Sans-Serif';
  const fonts = box('ftab', u16(1, 1), u8(font.length), font);
  return box('tx3g', u32(0), u16(0, 1), placing, style, fonts);
}

function chapterLink(id: number): Buffer {
  return box('tref', box('chap', u32(id)));
}

function inFiveBits(packed: number, letter: number): number {
  return (packed << 5) | letter;
}

function box(type: string, ...parts: (Uint8Array | string)[]): Buffer {
  const content = bytesOf(...parts);
  return bytesOf(u32(HEADER + content.length), type, content);
}

async function childrenOf(data: Buffer, {start, end}: Pick<Box, 'start' | 'end'>): Promise<Box[]> {
  const read = (at: number, length: number): Promise<Uint8Array> =>
    Promise.resolve(data.subarray(at, at + length));
  const children = [];
  for await (const child of boxesIn({size: data.length, read}, {type: '', start, end}))
    children.push(child);
  return children;
}
