import {mkdirSync, writeFileSync} from 'node:fs';
import {dirname} from 'node:path';
import {backlotError} from '../../../runtime/errors.js';
import {pageOf, type IsMachine} from './page.js';
import type {Report} from './sheet.js';

export function writeReport(path: string, report: Report, isMachine: IsMachine): void {
  const page = pageOf(report, isMachine);
  try {
    mkdirSync(dirname(path), {recursive: true});
    writeFileSync(path, page);
  } catch (error) {
    const {code} = error as NodeJS.ErrnoException;
    throw backlotError('ERR_DISK', `Cannot write ${path} (${code}). Name another file with --out.`);
  }
}
