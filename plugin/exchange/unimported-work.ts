// Keeps `export` from writing over a file in which someone has translated.
import {createHash} from 'node:crypto';
import {existsSync, mkdirSync, readFileSync, writeFileSync} from 'node:fs';
import {join} from 'node:path';
import {isBacklotError} from '../../runtime/errors.js';
import {describeCount} from '../../runtime/units.js';
import type {Replacement} from '../files/editable-file.js';
import {withPlainLineEnds} from '../files/text-file.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {textIn} from '../translate/dictionary.js';
import {openOwn} from './source-texts.js';
import {readTranslatorFile} from './translator-file.js';

/** What would be lost with the file at this path, to follow its name in a message. */
export function describeUnimported(
  path: string,
  locale: string,
  dictionaries: Dictionaries,
  receipts: string,
): string | undefined {
  if (!existsSync(path)) return undefined;
  let units;
  try {
    units = readTranslatorFile(path, dictionaries, () => {}).flatMap(file => file.units);
  } catch (error) {
    if (!isBacklotError(error)) throw error;
    return `cannot be checked for translations (${error.message})`;
  }
  if (existsSync(receiptFor(receipts, readFileSync(path)))) return undefined;
  const own = openOwn(dictionaries, locale);
  const lost = units.filter(({key, aliases, text}) => {
    const known = [key, ...aliases].map(name => withPlainLineEnds(textIn(own, name) ?? ''));
    return text.trim() && !known.includes(withPlainLineEnds(text));
  });
  if (!lost.length) return undefined;
  return `has ${describeCount(lost.length, 'translation')} that the dictionary does not, such as ${JSON.stringify(lost[0]!.key)} in line ${lost[0]!.line}`;
}

/** A file that is still as we wrote it holds nobody's work, even if the dictionary has moved on. */
export function keepReceipts(receipts: string, files: Replacement[]): void {
  try {
    mkdirSync(receipts, {recursive: true});
    for (const {bytes} of files) writeFileSync(receiptFor(receipts, bytes), '');
  } catch {
    // With no receipt, the next export only asks when it need not.
  }
}

function receiptFor(receipts: string, bytes: Buffer): string {
  return join(receipts, createHash('sha256').update(bytes).digest('hex'));
}
