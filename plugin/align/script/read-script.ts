// A script or captions, in whichever format, as the lines that are spoken.
import {extname} from 'node:path';
import {stripVTControlCharacters} from 'node:util';
import {backlotError} from '../../../runtime/errors.js';
import {decodeWesternText} from '../../files/code-page.js';
import {readBytes, withPlainLineEnds} from '../../files/text-file.js';
import type {Warn} from '../../warn.js';
import {linesOfCues, type TimedLine} from '../timed-lines.js';
import {looksLikeCaptions, readCaptions} from './captions.js';
import {spokenMarkdown} from './markdown.js';
import {jointOf, sentencesIn} from './sentences.js';
import {spokenRows, type Row} from './unspoken.js';

const MAX_MEGABYTES = 4;
/** Far more than anyone says in the longest recording. */
const MOST_CHARACTERS = 300_000;
/** A row this long was probably broken by an editor's margin. */
const WRAPPED_ROW = 45;

/** Captions have `timed`, in seconds of the video. */
export interface Script {
  texts: string[];
  timed?: TimedLine[];
}

export function readScript(path: string, name: string, locale: string, warn: Warn): Script {
  const file = {name, code: 'ERR_INVALID_INPUT', maxMegabytes: MAX_MEGABYTES} as const;
  const extension = extname(path).toLowerCase();
  if (!/^(\.(te?xt|md|markdown|srt|vtt|sbv))?$/.test(extension))
    throw backlotError(
      file.code,
      `${name} is in a format that is not read. Save a script as .txt or .md, and captions as .srt, .vtt or .sbv. A recording goes after --audio.`,
    );
  const text = withPlainLineEnds(
    stripVTControlCharacters(decodeWesternText(readBytes(path, file), file, warn, 'UTF-8')),
  );

  let script: Script;
  if (/srt|vtt|sbv/.test(extension) || looksLikeCaptions(text)) {
    const cues = readCaptions(text, file, warn);
    checkLength(name, cues.map(cue => cue.text).join(' '));
    const timed = linesOfCues(cues, locale);
    script = {texts: timed.map(line => line.text), timed};
  } else {
    checkLength(name, text);
    const plain = extension.startsWith('.m') ? spokenMarkdown(text, name, warn) : text;
    const joined = unwrap(spokenRows(plain.split('\n'), name, warn));
    script = {texts: sentencesIn(joined, locale).map(({from, to}) => joined.slice(from, to))};
  }
  if (script.texts.length) return script;
  throw backlotError(
    file.code,
    `${name} has nothing that is spoken. Check that it is the right file.`,
  );
}

function checkLength(name: string, {length}: string): void {
  if (length <= MOST_CHARACTERS) return;
  throw backlotError(
    'ERR_TOO_LARGE',
    `${name} has ${length.toLocaleString('en')} characters, over the limit of ${MOST_CHARACTERS.toLocaleString('en')}. Split the video into projects.`,
  );
}

/** Some people break rows at a margin, and others after each sentence, with or without a full stop. */
function unwrap(rows: Row[]): string {
  const hasStops = rows.some(({text}) => /\p{Sentence_Terminal}(\s|$)|。/u.test(text));
  return rows
    .map(({text, isTurn}, at) => {
      const before = rows[at - 1]?.text ?? '';
      const goesOn =
        hasStops &&
        (before.length >= WRAPPED_ROW || !/^\p{Lu}/u.test(text) || /[,;:]$/.test(before));
      return (before && text && !isTurn && goesOn ? jointOf(before, text) : '\n') + text;
    })
    .join('');
}
