// PO and XLIFF files, from bytes to units and to a dictionary's entries.
import {decodeText, fileError, withPlainLineEnds, type TextOptions} from '../../files/text-file.js';
import {failuresIn} from '../../files/tree.js';
import {LONGEST_KEY, TOO_LONG, describeDuplicate, type Entry} from '../entries.js';
import {toLocaleTag} from '../locale-tags.js';
import {readPo} from './po-units.js';
import type {BilingualFormat, Unit, UnitFile} from './units.js';
import {readXliff, readXliffLanguages} from './xliff-units.js';

/** Where a file names its encoding, which is the second group. */
export const DECLARED_ENCODING: Record<BilingualFormat, RegExp> = {
  // The header may be wrapped like any other text.
  po: /("Content-Type:[^"\n]*?(?:"\s*"[^"\n]*?)?charset=)([\w.:-]+)/i,
  xliff: /^(\s*<\?xml[^>]*encoding\s*=\s*["'])([\w.:-]+)/,
};
/** gettext's names for code pages that the web knows by others. */
const ENCODING_NAMES: Partial<Record<string, string>> = {
  cp874: 'windows-874',
  cp932: 'shift_jis',
  cp949: 'euc-kr',
  cp950: 'big5',
};

/** With its own line ends. Editors convert to Unicode and leave the label, so the bytes go first. */
export function decodeBilingual(bytes: Buffer, format: BilingualFormat, file: TextOptions): string {
  const label = DECLARED_ENCODING[format].exec(bytes.toString('latin1'))?.[2]?.toLowerCase();
  return decodeText(bytes, {...file, legacyEncoding: label && codePageOf(label)});
}

function codePageOf(label: string): string | undefined {
  try {
    const {encoding} = new TextDecoder(ENCODING_NAMES[label] ?? label);
    return encoding.startsWith('utf') || label.includes('ascii') ? undefined : encoding;
  } catch {
    return undefined;
  }
}

export function parseUnits(
  text: string,
  format: BilingualFormat,
  file: TextOptions,
  separator: string,
): UnitFile {
  const source = withPlainLineEnds(text);
  if (!source.trim()) return {units: []};
  const failAt = failuresIn(source, file);
  return format === 'po' ? readPo(source, separator, failAt) : readXliff(source, failAt);
}

/** The same, for a file that may hold several languages. */
export function parseLanguages(
  text: string,
  format: BilingualFormat,
  file: TextOptions,
  separator: string,
): UnitFile[] {
  if (format === 'po' || !text.trim()) return [parseUnits(text, format, file, separator)];
  const source = withPlainLineEnds(text);
  return readXliffLanguages(source, failuresIn(source, file));
}

/** An entry's `offset` is its line. */
export function entriesOf(
  {units, sourceLocale = ''}: UnitFile,
  locale: string,
  file: TextOptions,
): {byKey: Map<string, Entry>; byAlias: Map<string, Entry>} {
  const isSource = toLocaleTag(sourceLocale) === locale;
  const [byKey, byAlias] = [new Map<string, Entry>(), new Map<string, Entry>()];
  for (const unit of units) {
    const {key, aliases, line, comment} = unit;
    if (key.length > LONGEST_KEY) throw fileError(file, line, TOO_LONG);
    const earlier = byKey.get(key);
    if (earlier) throw fileError(file, line, describeDuplicate(key, earlier.offset));
    const entry = {writtenKey: key, offset: line, comment, ...valueOf(unit, isSource)};
    byKey.set(key, entry);
    for (const alias of aliases) byAlias.set(alias, entry);
  }
  return {byKey, byAlias};
}

function valueOf(
  {source, text, draft, flaw}: Unit,
  isSource: boolean,
): Pick<Entry, 'text' | 'whyNoText'> {
  if (flaw) return {whyNoText: flaw};
  if (text && draft) return {whyNoText: `is ${draft}. Finish it, and mark it as translated`};
  if (text) return {text};
  if (source !== undefined && (isSource || !source)) return {text: source};
  return {whyNoText: 'is not translated. Give it a text'};
}
