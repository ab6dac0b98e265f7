// Delimited text as spreadsheets export it.
import type * as Csv from 'csv-parse/sync';
import {lazy} from '../lazy.js';
import {fileError, type TextOptions} from './text-file.js';

const csv = lazy<typeof Csv>('csv-parse/sync');

const DELIMITERS = [',', ';', '\t', '|'];
const LAST_HEADER_LINE = 50;

export interface Row {
  /** Where it starts, from 1. */
  line: number;
  cells: string[];
}

export interface Sheet {
  header: Row;
  /** Without the empty ones. None is wider than the header. */
  rows: Row[];
  delimiter: string;
}

/** The header is the first line that `isHeader` accepts under some delimiter. Titles may stand above it. */
export function readSheet(
  text: string,
  file: TextOptions,
  isHeader: (cells: string[], lines: string[]) => boolean,
): Sheet | undefined {
  // Old DOS tools end a file with Ctrl-Z.
  const lines = text.replaceAll('\x1a', '').split('\n');
  if (/^\s*</.test(text)) {
    throw fileError(
      file,
      1,
      'This is HTML or XML, perhaps an error page, and not CSV. Point at the raw file.',
    );
  }
  for (const [index, line] of lines.slice(0, LAST_HEADER_LINE).entries()) {
    const [best] = DELIMITERS.map(delimiter => ({delimiter, cells: splitLine(line, delimiter)}))
      .filter(({cells}) => isHeader(cells, lines.slice(index)))
      .sort((a, b) => b.cells.length - a.cells.length);
    if (!best) continue;
    const [header, ...rows] = parseRows(lines.slice(index).join('\n'), best.delimiter, index, file);
    const width = header!.cells.findLastIndex(Boolean) + 1;
    const wide = rows.find(({cells}) => cells.slice(width).some(cell => cell.trim()));
    if (wide) {
      const orTitle = width === 1 ? `, or remove line ${header!.line} if it is a title` : '';
      throw fileError(
        file,
        wide.line,
        `This row has more cells than the header's ${width}. Quote a cell that holds ${JSON.stringify(best.delimiter)}${orTitle}.`,
      );
    }
    return {
      header: {line: header!.line, cells: header!.cells.slice(0, width)},
      rows,
      delimiter: best.delimiter,
    };
  }
  return undefined;
}

function optionsFor(delimiter: string): Csv.Options {
  return {
    delimiter,
    record_delimiter: '\n',
    relax_column_count: true,
    relax_quotes: true,
    trim: true,
  };
}

export function splitLine(line: string, delimiter: string): string[] {
  try {
    return csv().parse(line, optionsFor(delimiter))[0] ?? [];
  } catch {
    return [];
  }
}

function parseRows(text: string, delimiter: string, linesAbove: number, file: TextOptions): Row[] {
  const rows: Row[] = [];
  let line = linesAbove + 1;
  try {
    csv().parse(text, {
      ...optionsFor(delimiter),
      on_record(cells: string[], {lines}) {
        if (cells.some(cell => cell.trim())) rows.push({line, cells});
        line = linesAbove + lines + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof csv().CsvError)) throw error;
    throw fileError(
      file,
      line,
      'A quote in this row is not closed where its cell ends. Write a quote inside a cell as "".',
    );
  }
  return rows;
}
