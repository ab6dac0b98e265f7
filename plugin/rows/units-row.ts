// A table of measures often has a second header, such as `EUR` under `price`.
import {isPlainNumber} from '../../runtime/render/columns.js';
import {fileError, type TextOptions} from '../files/text-file.js';
import type {SheetRow} from '../files/xlsx/worksheet.js';
import type {Warn} from '../warn.js';

const BRACKETED = /^(\[.+\]|\(.+\))$/;
const NO_UNIT = /^[-–—]?$/;
const MEASURE =
  /^([\p{Sc}%‰°]|°[CF]|[kcmµ]?m[²³23]?|[kmµ]?g|t|m?[lL]|[mµ]?s|sec|min|h|hrs?|(second|minute|hour|day|week|month|year)s?|yrs?|lbs?|oz|ft|in|mi|mph|px|pt|pcs|[kMGT]?(B|W|Wh|Hz|V)|k?cal)$/u;
const CURRENCIES = new Set(Intl.supportedValuesOf('currency'));

/** `table` starts with its header. A row that only may be one of units stays, and both are warned of. */
export function withoutUnits(table: SheetRow[], file: TextOptions, warn: Warn): SheetRow[] {
  const [header, row, ...below] = table;
  if (!header || !row) return table;
  const filled = row.cells
    .map((cell, column) => ({cell: cell.trim(), column}))
    .filter(({cell}) => !NO_UNIT.test(cell));
  const overNumbers = filled.filter(({column}) => holdsNumbers(below, column));
  if (!overNumbers.length || filled.some(({column}) => holdsNumbers([row], column))) return table;

  const tell = (problem: string): void =>
    warn(fileError(file, row.line, `"${overNumbers[0]!.cell}" ${problem}`).message);
  if (filled.every(({cell}) => isUnit(cell))) {
    tell('is taken for a unit, so this row gets no video. Remove the row to end this warning.');
    return [header, ...below];
  }
  const isDoubtful =
    overNumbers.every(({cell}) => isUnit(cell)) ||
    (overNumbers.length === filled.length && header.cells.length > 1);
  if (isDoubtful) tell('looks like a unit, but its row gets a video too. Remove it if it is one.');
  return table;
}

function holdsNumbers(rows: SheetRow[], column: number): boolean {
  const used = rows.filter(({cells}) => cells[column]?.trim());
  return (
    used.length > 0 &&
    used.every(
      ({cells, numbers}) =>
        numbers?.[column] !== undefined || isPlainNumber(cells[column]!.trim().replace(',', '.')),
    )
  );
}

function isUnit(cell: string): boolean {
  const parts = cell.replace(/^in (?=\S)/, '').split(/ ?\/ ?| per /);
  return BRACKETED.test(cell) || parts.every(part => MEASURE.test(part) || CURRENCIES.has(part));
}
