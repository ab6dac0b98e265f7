// The file of `--data`. Its extension chooses the reader.
import {extname} from 'node:path';
import {backlotError} from '../../runtime/errors.js';
import {decodeWesternText} from '../files/code-page.js';
import {readBytes, readTextFile, withPlainLineEnds} from '../files/text-file.js';
import {readFirstSheet} from '../files/xlsx/workbook.js';
import type {Warn} from '../warn.js';
import {rowsOfCsv} from './csv-rows.js';
import {warnOfTotal} from './doubtful-cells.js';
import {countTitles, rowsOfTable} from './table-rows.js';
import {rowsOfJson, rowsOfJsonLines, rowsOfYaml} from './tree-rows.js';
import {withoutUnits} from './units-row.js';

const MAX_MEGABYTES = 16;

export interface DataRows {
  rows: Record<string, unknown>[];
  /** True if the format does not always tell text from a number, so the project's own values must. */
  areText: boolean;
}

export function readDataRows(path: string, warn: Warn = console.warn): DataRows {
  const data = read(path, warn);
  if (!data.rows.length)
    throw backlotError('ERR_DATA', `${path} has no rows. Add one for each video.`);
  return data;
}

function read(path: string, warn: Warn): DataRows {
  const file = {name: path, code: 'ERR_DATA', maxMegabytes: MAX_MEGABYTES} as const;
  switch (extname(path).toLowerCase()) {
    case '.json':
    case '.jsonc':
      return {rows: rowsOfJson(readTextFile(path, file), file), areText: false};
    case '.jsonl':
    case '.ndjson':
      return {rows: rowsOfJsonLines(readTextFile(path, file), file), areText: false};
    case '.yaml':
    case '.yml':
      return {rows: rowsOfYaml(readTextFile(path, file), file, warn), areText: true};
    case '.xlsx':
    case '.xlsm': {
      const table = readFirstSheet(readBytes(path, file), file, warn);
      const titles = table.splice(0, countTitles(table, true));
      warnOfTotal(table, file, warn);
      return {rows: rowsOfTable(withoutUnits(table, file, warn), titles, file), areText: true};
    }
    case '.xls':
    case '.xlsb':
    case '.ods':
    case '.numbers':
    case '.toml':
      throw backlotError(
        'ERR_DATA',
        `${path} is in a format that is not read. Save it as .xlsx or CSV.`,
      );
    default: {
      const text = withPlainLineEnds(decodeWesternText(readBytes(path, file), file, warn));
      return {rows: rowsOfCsv(text, file, warn), areText: true};
    }
  }
}
