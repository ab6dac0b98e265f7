// Takes slots through a model that knows only plain sentences, as words that it is likely to copy.
import {jointOf, sentencesIn} from '../../../align/script/sentences.js';
import type {Sentence, Slot} from '../../plain-sentences.js';
import type {Pair} from './languages.js';

export interface PlainTranslator {
  /** Takes it in lower case. */
  knows(character: string): boolean;
  /** Undefined if it has failed. */
  translate(text: string): Promise<string | undefined>;
}

// While a text is cut up, each slot is one character of a plane for private use.
const FIRST_MARK = 0xf0000;
const MARK = /([\u{F0000}-\u{FFFFD}])/gu;
/** Addresses, file names and names from code, which a model would respell. */
const CODE =
  /(?<![\p{L}\p{N}])(?:https?:\/\/[!-~]*[\w/]|[\w.+-]+@[\w.-]+\w|[\w-]{2,}(?:\.[a-z]\w+)+|[a-z\d]+(?:_[a-z\d]+)+|[a-z]+(?:[A-Z][a-z\d]+)+)(?![\p{L}\p{N}])/gu;
const EMOJI_WORD_OR_SIGN =
  /\p{RI}{2}|\p{Extended_Pictographic}(?:\p{EMod}|\uFE0F|\u200D\p{Extended_Pictographic})*|[\p{L}\p{M}]+|\S/gu;

/** In the order in which they are tried. A real number or name gets the grammar around it right. */
const STAND_INS: ((slot: Slot, at: number) => string)[] = [
  ({shown}, at) => (shown && !shown.startsWith('{') ? shown : `X${at + 1}`),
  (_, at) => `X${at + 1}`,
  (_, at) => String(71 + at),
];

/** Gives nothing if the model fails on any part, which the checks of a reply then refuse. */
export async function translateWithStandIns(
  sentence: Sentence,
  {from, to}: Pair,
  model: PlainTranslator,
): Promise<Sentence> {
  const slots: Slot[] = [];
  const kept = new Set<Slot>();
  const mark = (slot: Slot): string => String.fromCodePoint(FIRST_MARK + slots.push(slot) - 1);
  const slotOf = (character: string): Slot => slots[character.codePointAt(0)! - FIRST_MARK]!;
  function keep(written: string): string {
    const slot = {written, shown: ''};
    kept.add(slot);
    return mark(slot);
  }
  // Chinese and its like have no spaces, so that a word of ours may be a whole clause.
  const isForeign = (piece: string): boolean =>
    !/\p{Lo}/u.test(piece) &&
    ![...piece.normalize('NFKC').toLowerCase()].every(one => model.knows(one));
  const markWords = (words: string): string =>
    words
      .replace(EMOJI_WORD_OR_SIGN, piece => (isForeign(piece) ? keep(piece) : piece))
      .replace(CODE, keep);
  const text = sentence
    .map(piece => (typeof piece === 'string' ? markWords(piece) : mark(piece)))
    .join('');
  const isTag = (character: string): boolean =>
    !slotOf(character).shown && !kept.has(slotOf(character));

  async function translateWords(words: string): Promise<string | undefined> {
    if (!/\p{L}/u.test(words)) return words;
    const marks = words.match(MARK) ?? [];
    // A model has seen few texts in capitals. A short word in capitals is an abbreviation.
    const isShouted = !/\p{Ll}/u.test(words) && /\p{Lu}{4}/u.test(words);
    const plain = isShouted
      ? words.toLocaleLowerCase(from).replace(/\p{L}/u, first => first.toLocaleUpperCase(from))
      : words;
    const tried = new Set<string>();
    for (const standIn of STAND_INS) {
      const names = new Map(marks.map((one, at) => [one, standIn(slotOf(one), at)]));
      const asked = withStandIns(plain, names);
      if (tried.has(asked)) continue;
      tried.add(asked);
      const reply = await model.translate(asked);
      const restored = reply && withMarks(reply, names, plain);
      if (restored) return isShouted ? restored.toLocaleUpperCase(to) : restored;
    }
    return undefined;
  }

  /** The words on each side of a tag are translated apart, since a model would move it or drop it. */
  async function translateLine(line: string): Promise<string | undefined> {
    const parts = [''];
    for (const [at, piece] of line.split(MARK).entries())
      if (at % 2 && isTag(piece)) parts.push(piece, '');
      else parts[parts.length - 1] += piece;
    let translated = '';
    for (const part of parts) {
      const words = await translateWords(part.trim());
      if (words === undefined) return undefined;
      translated += part.replace(part.trim(), () => words);
    }
    return translated;
  }

  let [translated, done] = ['', 0];
  for (const range of sentencesIn(text, from)) {
    const line = await translateLine(text.slice(range.from, range.to));
    if (line === undefined) return [];
    const between = text.slice(done, range.from);
    translated += (done && /^ ?$/.test(between) ? jointOf(translated, line) : between) + line;
    done = range.to;
  }
  return (translated + text.slice(done)).split(MARK).map((piece, at) => {
    if (at % 2 === 0) return piece;
    return kept.has(slotOf(piece)) ? slotOf(piece).written : slotOf(piece);
  });
}

/** A stand-in is a word of its own, also in `{width}px`. */
function withStandIns(text: string, names: Map<string, string>): string {
  const touching = /(?<=[\p{L}\p{N}\p{Co}])(?=\p{Co})|(?<=\p{Co})(?=[\p{L}\p{N}])/gu;
  return text.replace(touching, ' ').replace(MARK, mark => names.get(mark)!);
}

/** Undefined unless each stand-in is there just once, so that it cannot be taken for the text's own words. */
function withMarks(reply: string, names: Map<string, string>, source: string): string | undefined {
  let text = reply;
  for (const [mark, name] of names) {
    const escaped = name.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
    const pieces = text.split(
      new RegExp(`(?<![\\p{Cased}\\d]|\\d[.,])${escaped}(?![\\p{Cased}\\d]|[.,]\\d)`, 'u'),
    );
    if (pieces.length !== 2) return undefined;
    text = pieces.join(mark);
  }
  // Slots that touched each other get no space between them.
  return text.replace(/(\p{Co}) (?=(\p{Co}))/gu, (spaced, one: string, next: string) =>
    source.includes(one + next) ? one : spaced,
  );
}
