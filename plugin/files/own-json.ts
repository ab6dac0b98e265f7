// Reads the JSON files of our own formats, which people commit, merge and edit by hand.
import {existsSync} from 'node:fs';
import {parse, type ParseError} from 'jsonc-parser';
import * as v from 'valibot';
import {backlotError} from '../../runtime/errors.js';
import {describeIssue} from '../validation.js';
import {readTextFile} from './text-file.js';

export function versionSchema<const Version extends number>(
  version: Version,
): v.LiteralSchema<Version, string> {
  return v.literal(version, `must be ${version}, or motion-backlot needs an update`);
}

/** Undefined if the file is missing or empty. `name` is how messages name it. */
export function readOwnJson<Schema extends v.GenericSchema>(
  path: string,
  name: string,
  schema: Schema,
): v.InferOutput<Schema> | undefined {
  if (!existsSync(path)) return undefined;
  const text = readTextFile(path, {name, code: 'ERR_INVALID_INPUT', maxMegabytes: 16});
  if (!text.trim()) return undefined;
  const errors: ParseError[] = [];
  const parsed = v.safeParse(schema, parse(text, errors, {allowTrailingComma: true}));
  if (parsed.success && !errors.length) return parsed.output;
  const problem = errors.length
    ? `line ${text.slice(0, errors[0]!.offset).split('\n').length} is not valid JSON.`
    : describeIssue(parsed.issues![0], schema);
  throw backlotError('ERR_INVALID_INPUT', `In ${name}, ${problem} Mend it, or delete the file.`);
}
