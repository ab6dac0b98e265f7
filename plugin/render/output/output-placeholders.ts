// What `{name}` and the like stand for in `--out`.
import {backlotError} from '../../../runtime/errors.js';
import {columnsFor, isFormattedNumber} from '../../../runtime/render/columns.js';

export interface OutputJob {
  project: string;
  locale: string;
  /** From 1. */
  row?: number;
  size?: string;
  /** The moment of a still. */
  at?: string;
  variables?: Record<string, unknown>;
}

export type Placeholder = (job: OutputJob) => string;

/** Throws if one of `names` stands for nothing. */
export function resolvePlaceholders(
  names: ReadonlySet<string>,
  jobs: OutputJob[],
  scene: string | undefined,
): Map<string, Placeholder> {
  const columns = [...new Set(jobs.flatMap(job => Object.keys(job.variables ?? {})))];
  const builtIn = new Map<string, Placeholder>([
    ['project', job => job.project],
    ['locale', job => job.locale],
  ]);
  for (const name of ['row', 'size', 'at'] as const)
    if (jobs.some(job => job[name] !== undefined)) builtIn.set(name, job => textOf(job[name]));
  if (scene !== undefined) builtIn.set('scene', () => scene);

  function resolve(name: string): Placeholder {
    const placeholder = builtIn.get(name);
    if (placeholder) return placeholder;
    if (columnsFor(name, columns, names).length) return job => cellText(job, name, names);
    if (name === 'name') return job => job.project;
    throw unknownPlaceholder(name, new Set([...builtIn.keys(), 'name', ...columns]));
  }
  return new Map([...names].map(name => [name, resolve(name)]));
}

/** Row by row, since rows of JSON need not spell their keys alike. */
function cellText({variables = {}}: OutputJob, name: string, names: ReadonlySet<string>): string {
  const [column, rival] = columnsFor(name, Object.keys(variables), names);
  if (rival !== undefined) {
    throw backlotError(
      'ERR_INVALID_OPTION',
      `{${name}} in --out fits both "${column}" and "${rival}". Spell it as one of these columns.`,
    );
  }
  return column === undefined ? '' : textOf(variables[column]);
}

function textOf(cell: unknown): string {
  if (typeof cell === 'string') return cell;
  if (typeof cell === 'number' || typeof cell === 'bigint' || typeof cell === 'boolean')
    return String(cell);
  if (isFormattedNumber(cell)) return textOf(cell.$shown);
  if (cell instanceof Date) return textOf(cell.toJSON()).replace('T00:00:00.000Z', '');
  if (typeof cell === 'object' && cell !== null) return Object.values(cell).map(textOf).join('-');
  return '';
}

function unknownPlaceholder(name: string, known: ReadonlySet<string>): Error {
  const flag = name === 'row' ? '--data' : ['scene', 'size'].includes(name) && `--${name}`;
  const cause = flag ? `which needs ${flag}` : 'which is no placeholder or column';
  const choices = [...known].map(choice => `{${choice}}`).join(', ');
  return backlotError(
    'ERR_INVALID_OPTION',
    `--out has {${name}}, ${cause}. Use one of: ${choices}.`,
  );
}
