// What `render` and `sync` share.
import {constants} from 'node:os';
import type {Command} from 'cac';
import * as v from 'valibot';
import {backlotError} from '../../runtime/errors.js';
import {requireLock} from '../lock/frozen.js';
import {readDataRows} from '../render/data-rows.js';
import {planJobs, type Job} from '../render/jobs.js';
import {selectProjects} from '../render/projects.js';
import type {Runner, RunSettings} from '../render/runner.js';
import type {Studio} from '../render/studio.js';
import {describeIssue} from '../validation.js';
import {Progress} from './progress.js';

export const textFlag = v.pipe(
  v.union([v.string(), v.number()], 'must be given once, with a value'),
  v.transform(value => (typeof value === 'number' ? asTyped(value) : value)),
);
export const positiveFlag = v.pipe(v.number('must be a number'), v.gtValue(0, 'must be over 0'));
export const listFlag = v.pipe(
  v.union([textFlag, v.array(textFlag)], 'must have a value'),
  v.transform(values =>
    [values]
      .flat()
      .flatMap(value => value.split(','))
      .map(value => value.trim()),
  ),
);

export const playEntries = {
  config: v.optional(textFlag),
  locale: v.optional(listFlag),
  data: v.optional(textFlag),
  offline: v.optional(v.boolean()),
  frozen: v.optional(v.boolean()),
  json: v.optional(v.boolean()),
  timeout: v.optional(v.pipe(positiveFlag, v.maxValue(86_400)), 60),
};

type PlayFlags = v.InferOutput<v.ObjectSchema<typeof playEntries, undefined>> &
  Pick<RunSettings, 'fps' | 'scale' | 'range'> & {project?: string[]};

export interface Session {
  studio: Studio;
  runner: Runner;
  jobs: Job[];
  progress: Progress;
}

export function withPlayOptions(command: Command): Command {
  return command
    .option('--data <file>', 'A CSV or JSON file with one row of project variables per video')
    .option('--offline', 'Never touch the network')
    .option('--frozen', 'Fail on any asset that differs from backlot.lock.json')
    .option('--timeout <seconds>', 'How long a frame may take (default: 60)')
    .option('--json', 'Print the result as JSON');
}

export function parseFlags<Entries extends v.ObjectEntries>(
  entries: Entries,
  flags: unknown,
): v.InferOutput<v.ObjectSchema<Entries, undefined>> {
  const schema = v.object(entries);
  const parsed = v.safeParse(schema, flags);
  if (parsed.success) return parsed.output;
  throw backlotError('ERR_INVALID_OPTION', `--${describeIssue(parsed.issues[0], schema)}`);
}

/** The parser turns anything that looks like a number into one, so `--out 007` would be `7`. */
function asTyped(value: number): string {
  const pattern = /(?<=^|\0)(?:--(?:out|project|data|config)|-c)[=\0]([^\0]*)/g;
  const typed = [...process.argv.join('\0').matchAll(pattern)].map(([, text]) => text!);
  return typed.find(text => Number(text) === value) ?? String(value);
}

export function printJson(result: unknown): void {
  process.stdout.write(`${JSON.stringify(result, null, 2)}\n`);
}

/** Opens the project, plans its jobs, and closes everything whatever `work` does. */
export async function inSession(
  flags: PlayFlags,
  work: (session: Session) => Promise<void>,
): Promise<void> {
  // On exit the browser's driver kills its processes, and jobs remove their partial files.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
  }
  // The project's config and plugins may print too, and stdout must parse.
  if (flags.json) console.log = console.info = console.debug = console.error;
  const data = flags.data === undefined ? undefined : readDataRows(flags.data);
  const progress = new Progress();
  // Loaded late, since the other commands need no browser.
  const [{Studio}, {Runner}] = await Promise.all([
    import('../render/studio.js'),
    import('../render/runner.js'),
  ]);
  const studio = await Studio.open({
    configFile: flags.config,
    offline: flags.offline,
    warn: progress.warnOnce,
  });
  try {
    const {root, dictionaries} = studio.context;
    const all = dictionaries.locales.length ? dictionaries.locales : [dictionaries.locale];
    const locales = (flags.locale ?? [dictionaries.locale]).flatMap(name =>
      name === 'all' ? all : all.includes(name) ? name : dictionaries.checkLocale(name),
    );
    const jobs = planJobs(
      selectProjects(studio.projects, flags.project ?? []),
      [...new Set(locales)],
      data,
    );
    const runner = new Runner(studio, {
      ...flags,
      patience: flags.timeout * 1000,
      frozen: flags.frozen ? requireLock(root) : undefined,
    });
    // Without a browser every job would fail, so that is said once.
    await studio.browser();
    await work({studio, runner, jobs, progress});
  } finally {
    progress.end();
    await studio.close();
  }
}
