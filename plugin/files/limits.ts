import {backlotError} from '../../runtime/errors.js';
import {MEGABYTE} from '../../runtime/http/failures.js';
import {describeSize} from '../../runtime/units.js';

export function checkFileSize(name: string, bytes: number, maxMegabytes: number): void {
  if (bytes <= maxMegabytes * MEGABYTE) return;
  throw backlotError(
    'ERR_TOO_LARGE',
    `${name} is ${describeSize(bytes)}, over the ${maxMegabytes} MB limit. Check that it is the right file, or remove what is not needed.`,
  );
}
