// A translator's spreadsheet, out and back.
import {decodeWesternText} from '../files/code-page.js';
import {readSheet, type Row} from '../files/csv.js';
import {fileError, withPlainLineEnds, type TextOptions} from '../files/text-file.js';
import {readFirstSheet} from '../files/xlsx/workbook.js';
import type {Languages, NewUnit, Unit, UnitFile} from '../translate/bilingual/units.js';
import {keyPartOf} from '../translate/entries.js';
import type {Warn} from '../warn.js';
import {guardCell, isFormulaError, unguardCell} from './spreadsheet-cells.js';

const NO_HEADER = 'There is no header with the columns "key" and "translation"';

/** The group is the locale. */
const HEADINGS = {
  key: /^key$/i,
  source: /^source(?:[\s_-]*\(?([\w-]+)\)?)?$/i,
  translation: /^(?:translation|target)(?:[\s_-]*\(?([\w-]+)\)?)?$/i,
};

/** With a byte-order mark, without which Excel reads UTF-8 as a code page. */
export function writeCsv(units: NewUnit[], {sourceLocale, locale}: Required<Languages>): string {
  const rows = units.map(({key, source = '', text, comment = '', uses = []}) => [
    guardCell(key),
    guardCell(source),
    guardCell(text, source),
    guardCell(comment),
    guardCell(uses.map(({file, line}) => `${file}:${line}`).join(', ')),
  ]);
  const header = [
    'key',
    `source (${sourceLocale})`,
    `translation (${locale})`,
    'comment',
    'used in',
  ];
  const quote = (cell: string): string =>
    /[",;|\t\r\n]|^\s|\s$/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return `\uFEFF${[header, ...rows].map(row => `${row.map(quote).join(',')}\r\n`).join('')}`;
}

export function readCsv(bytes: Buffer, file: TextOptions, warn: Warn): UnitFile {
  const text = withPlainLineEnds(decodeWesternText(bytes, file, warn));
  const sheet = readSheet(text, file, isHeader, {keepSpaces: true});
  if (sheet) return unitsIn(sheet, file);
  throw fileError(file, 1, `${NO_HEADER}. Keep the first row as "export" wrote it.`);
}

export function readXlsx(bytes: Buffer, file: TextOptions, warn: Warn): UnitFile {
  const rows = readFirstSheet(bytes, file, warn);
  const at = rows.findIndex(({cells}) => isHeader(cells));
  if (at >= 0) return unitsIn({header: rows[at]!, rows: rows.slice(at + 1)}, file);
  throw fileError(
    file,
    1,
    `${NO_HEADER} on the first sheet. Put the sheet with the texts first, with the header that "export" wrote.`,
  );
}

function columnsOf(cells: string[], heading: RegExp): number[] {
  return cells.flatMap((cell, column) => (heading.test(headingOf(cell)) ? column : []));
}

function isHeader(cells: string[]): boolean {
  return [HEADINGS.key, HEADINGS.translation].every(heading => columnsOf(cells, heading).length);
}

function unitsIn(sheet: {header: Row; rows: Row[]}, file: TextOptions): UnitFile {
  const {header, rows} = sheet;
  const [key, source, translation] = Object.entries(HEADINGS).map(([name, heading]) => {
    const found = columnsOf(header.cells, heading);
    // `translation notes` is not a second translation.
    const exact = found.filter(
      column => !/^\w+[\s_-]+\w{4,}$/.test(headingOf(header.cells[column])),
    );
    const [column = -1, second] = exact.length ? exact : found;
    if (second !== undefined)
      throw fileError(file, header.line, `There are two "${name}" columns. Keep one in a file.`);
    return {column, locale: heading.exec(headingOf(header.cells[column]))?.[1]};
  });
  // One cell alone may also be the key of a blank text, or a translation that has lost its key.
  const isRemark = (cells: string[]): boolean =>
    cells.filter(Boolean).length === 1 &&
    !cells[translation!.column] &&
    !/^[^\s`]+$/.test(cells[key!.column] ?? '');
  const units = rows
    .filter(({cells}) => !isHeader(cells) && !isRemark(cells))
    .map(({line, cells}): Unit => {
      const [original, cell = ''] = [cells[source!.column], cells[translation!.column]];
      return {
        key: keyPartOf(unguardCell(cells[key!.column] ?? '')),
        aliases: [],
        line,
        source: original ? unguardCell(original) : undefined,
        text: unguardCell(cell, original),
        flaw: isFormulaError(cell)
          ? `is ${cell.trim()}, since the spreadsheet took it for a formula. Type it again with ' first`
          : undefined,
      };
    });
  return {units, sourceLocale: source!.locale, locale: translation!.locale};
}

/** A Japanese keyboard types full-width brackets. */
function headingOf(cell = ''): string {
  return cell.normalize('NFKC').trim();
}
