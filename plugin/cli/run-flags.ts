// The flags that `render`, `still`, `sync` and `review` share, and how flags become options.
import {constants} from 'node:os';
import type {Command} from 'cac';
import * as v from 'valibot';
import {backlotError} from '../../runtime/errors.js';
import {RANGE_RULE, SHARD_RULE} from '../render/options.js';
import {describeIssue} from '../validation.js';

const TEXT_FLAGS = ['audio', 'config', 'data', 'out', 'scene', 'range', 'shard', 'queue'];
const LIST_FLAGS = ['locale', 'project', 'accept', 'size', 'at'];

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const LONGEST_STOP = 8000;

export const STRICT_FLAG = ['--strict', 'Fail a job that has any finding'] as const;

export const SIZE_FLAG = [
  '--size <sizes>',
  "The view's size, as in 1080x1920, or a list (default: the project's)",
] as const;

export type Flags = Record<string, unknown>;

export function withRunFlags(command: Command): Command {
  return command
    .option(
      '--data <file>',
      'One row of project variables per video: CSV, .xlsx, JSON, JSON Lines or YAML',
    )
    .option('--timing <mode>', "own, or shared to keep the default locale's picture (default: own)")
    .option('--offline', 'Never touch the network')
    .option('--frozen', 'Fail on any asset that differs from backlot.lock.json')
    .option('--ignore-errors', 'Go on after an error that Motion Canvas only logs')
    .option('--timeout <seconds>', 'How long a frame may take (default: 60)')
    .option('--json', 'Print the result as JSON');
}

/** Takes the flags that the schema knows. `convert` may turn their text into what it wants. */
export function parseFlags<Schema extends v.StrictObjectSchema<v.ObjectEntries, undefined>>(
  schema: Schema,
  flags: Flags,
  convert = (options: Flags): Flags => options,
): v.InferOutput<Schema> {
  const options = Object.keys(schema.entries).map(name => [name, textOf(name, flags[name])]);
  const parsed = v.safeParse(schema, convert(Object.fromEntries(options) as Flags));
  if (parsed.success) return parsed.output;
  const asFlag = (_: string, name: string): string =>
    name.replace(/[A-Z]/g, letter => `-${letter.toLowerCase()}`);
  throw flagError(describeIssue(parsed.issues[0], schema).replace(/^(\w+)(\.\d+)*/, asFlag));
}

/** Reads `--range` and `--shard`. */
export function withPairs(options: Flags): Flags {
  const pairOf = (name: string, pattern: RegExp, rule: string): unknown => {
    if (options[name] === undefined) return undefined;
    const [, first, second] = pattern.exec(options[name] as string) ?? [];
    if (!first) throw flagError(`${name} ${rule}.`);
    return [Number(first), second ? Number(second) : null];
  };
  return {
    ...options,
    range: pairOf('range', /^(\d+(?:\.\d+)?)[-:](\d+(?:\.\d+)?)?$/, RANGE_RULE),
    ...('shard' in options && {shard: pairOf('shard', /^(\d+)\/(\d+)$/, SHARD_RULE)}),
  };
}

/** The parser would read the value in `--loudness -16` as the flags `-1` and `-6`. */
export function withNegativeValues(argv: string[]): string[] {
  return argv
    .join('\0')
    .replace(/(\0--[a-z-]+)\0(?=-\.?\d)/g, '$1=')
    .split('\0');
}

export function flagError(problem: string): Error {
  return backlotError('ERR_INVALID_OPTION', `--${problem}`);
}

/** Makes the process fit for one long command. */
export function takeOverProcess({json, queue}: Flags): AbortSignal | undefined {
  // The project's config and plugins may print too, and stdout must parse.
  if (json) console.log = console.info = console.debug = console.error;
  // Tasks must be taken back first.
  if (queue) return abortOnSignals();
  // On exit the browser's driver kills its processes, and jobs remove their partial files.
  for (const signal of SIGNALS) process.once(signal, () => process.exit(exitCodeOf(signal)));
  return undefined;
}

/** The first signal asks the command to end, and sets the exit code. A second ends it at once. */
export function abortOnSignals(): AbortSignal {
  const controller = new AbortController();
  for (const signal of SIGNALS) {
    process.on(signal, () => {
      process.exitCode = exitCodeOf(signal);
      if (controller.signal.aborted) process.exit();
      controller.abort(backlotError('ERR_ABORTED', 'Stopped.'));
      setTimeout(() => process.exit(), LONGEST_STOP).unref();
    });
  }
  return controller.signal;
}

function exitCodeOf(signal: (typeof SIGNALS)[number]): number {
  return 128 + constants.signals[signal];
}

/** Past `console.log`, which `--json` sends to stderr. */
export function printJson(result: unknown): void {
  process.stdout.write(`${JSON.stringify(result, null, 2)}\n`);
}

function textOf(name: string, value: unknown): unknown {
  if (LIST_FLAGS.includes(name) && Array.isArray(value))
    return value.map(item => textOf(name, item));
  if (value === undefined || ![...TEXT_FLAGS, ...LIST_FLAGS].includes(name)) return value;
  if (typeof value === 'number') return asTyped(value);
  if (typeof value === 'string') return value;
  throw flagError(`${name} must be given once, with a value.`);
}

/** The parser turns anything that looks like a number into one, so `--out 007` would be `7`. */
function asTyped(value: number): string {
  const pattern =
    /(?<=^|\0)(?:--(?:out|project|scene|data|config|accept|size|at)|-c)[=\0]([^\0]*)/g;
  const typed = [...process.argv.join('\0').matchAll(pattern)].map(([, text]) => text!);
  return typed.find(text => Number(text) === value) ?? String(value);
}
