import {backlotError} from '../errors.js';
import type {PageJob} from './protocol.js';

export type Variables = Record<string, unknown>;

/** The project's own variables, with the job's row laid over them. */
export function jobVariables(
  own: Variables,
  {variables: row = {}, areVariablesText}: PageJob,
): {values: Variables; warnOfUnused(): void} {
  const entries = Object.entries(row).map(([name, value]) => [
    name,
    areVariablesText ? convert(name, value as string, own[name]) : value,
  ]);
  // A scene may read a variable that the project does not declare.
  const known = new Set(Object.keys(own));
  const values = new Proxy(
    {...own, ...(Object.fromEntries(entries) as Variables)},
    {
      get(target, name): unknown {
        if (typeof name === 'string') known.add(name);
        return Reflect.get(target, name);
      },
    },
  );

  function warnOfUnused(): void {
    const remedy = known.size
      ? `Rename it to one of: ${[...known].join(', ')}`
      : 'No scene reads a variable';
    for (const name of Object.keys(row).filter(name => !known.has(name)))
      console.warn(`[backlot] The column "${name}" changes nothing. ${remedy}.`);
  }
  return {values, warnOfUnused};
}

/** A CSV cell takes the type of the project's own value for it, so `010` stays text unless a number is wanted. */
function convert(name: string, cell: string, model: unknown): unknown {
  if (typeof model !== 'number' && typeof model !== 'boolean') return cell;
  if (!cell) return model;
  if (typeof model === 'number' && /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(cell))
    return Number(cell);
  if (typeof model === 'boolean' && /^(true|false)$/i.test(cell)) return /true/i.test(cell);
  const example = typeof model === 'number' ? 'like 1234.5' : 'as true or false';
  throw backlotError(
    'ERR_DATA',
    `The variable ${name} is a ${typeof model}, but its cell is "${cell}". Write it ${example}.`,
  );
}
