import {checkWidths, DELIMITERS, parseRows, prepareCsv, splitLine, type Row} from '../files/csv.js';
import {fileError, type TextOptions} from '../files/text-file.js';
import type {Warn} from '../warn.js';
import {warnOfThousandsPoint, warnOfTotal} from './doubtful-cells.js';
import {countTitles, rowsOfTable} from './table-rows.js';
import {withoutUnits} from './units-row.js';

const SAMPLE_LINES = 50;

export function rowsOfCsv(text: string, file: TextOptions, warn: Warn): Record<string, unknown>[] {
  if (/^\s*(\[\s*)?\{\s*"|^\s*---\n|^\s*- \w+: /.test(text))
    throw fileError(
      file,
      1,
      'This is JSON or YAML, and not CSV. Name the file .json, .jsonl or .yaml.',
    );
  const {lines, declared} = prepareCsv(text, file);
  const delimiter = declared ?? guessDelimiter(lines, file);
  const table = parseRows(lines.join('\n'), delimiter, 0, file);
  const titles = table.splice(0, countTitles(table));
  if (table[0]) checkWidths(table[0], table, delimiter, file);
  warnOfTotal(table, file, warn);
  if (delimiter === ';') warnOfThousandsPoint(table, file, warn);
  return rowsOfTable(withoutUnits(table, file, warn), titles, file);
}

interface Split {
  delimiter: string;
  /** Of the header. */
  width: number;
  /** Whether it splits every row below the header, and whether into as many cells. */
  splitsRows: boolean;
  isEven: boolean;
}

function guessDelimiter(lines: string[], file: TextOptions): string {
  const start = lines.findIndex(line => /[^\s,;|"]/.test(line));
  if (start < 0) return ',';
  const sample = lines.slice(start, start + SAMPLE_LINES);
  const splits = DELIMITERS.map(delimiter => trySplit(sample, delimiter, file));
  const [best] = splits.filter(({width}) => width > 1).sort(byLikelihood);
  const hasTitle = splits.some(
    ({delimiter, width, splitsRows}) => width === 1 && splitsRows && delimiter !== '|',
  );
  if (hasTitle && !best?.splitsRows) {
    throw fileError(
      file,
      start + 1,
      'This line has one cell and the rows have more. Put the header first, with no title above it.',
    );
  }
  return best?.delimiter ?? ',';
}

function trySplit(sample: string[], delimiter: string, file: TextOptions): Split {
  let rows: Row[];
  try {
    rows = parseRows(sample.join('\n'), delimiter, 0, file);
  } catch {
    // The sample may end inside a quoted cell.
    rows = sample
      .map((line, index) => ({line: index + 1, cells: splitLine(line, delimiter)}))
      .filter(({cells}) => cells.some(Boolean));
  }
  const [header, ...below] = rows.slice(countTitles(rows));
  const width = header?.cells.length ?? 0;
  const isSplit = ({cells}: Row): boolean => (width > 1 ? cells : cells.filter(Boolean)).length > 1;
  return {
    delimiter,
    width,
    splitsRows: below.length > 0 && below.every(isSplit),
    isEven: below.every(({cells}) => cells.length === width),
  };
}

function byLikelihood(a: Split, b: Split): number {
  // Where two fit alike, the commas are text: `Price, net;Name` over `9,90;Ana`.
  const isRareInText = ({delimiter}: Split): number => Number(/[;\t]/.test(delimiter));
  return (
    Number(b.splitsRows) - Number(a.splitsRows) ||
    Number(b.isEven) - Number(a.isEven) ||
    b.width - a.width ||
    isRareInText(b) - isRareInText(a)
  );
}
