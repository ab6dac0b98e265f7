import * as v from 'valibot';
import {backlotError} from '../runtime/errors.js';

export const nonEmptyText = v.pipe(v.string(), v.nonEmpty('must not be empty'));

/** `owner` is the function or module that was given the options. */
export function parseOptions<Schema extends v.GenericSchema>(
  owner: string,
  schema: Schema,
  options: unknown,
): v.InferOutput<Schema> {
  const parsed = v.safeParse(schema, options);
  if (parsed.success) return parsed.output;
  throw backlotError('ERR_INVALID_OPTION', `${owner}: ${describeIssue(parsed.issues[0], schema)}`);
}

interface SchemaNode {
  entries?: Record<string, SchemaNode>;
  wrapped?: SchemaNode;
}

/** One sentence that names the field at fault. It never quotes the value, which may be a secret. */
export function describeIssue(issue: v.BaseIssue<unknown>, schema: v.GenericSchema): string {
  const field = v.getDotPath(issue) ?? 'the argument';
  if (issue.expected === 'never') {
    return `${field} is unknown. Use one of: ${siblingsOf(issue, schema as SchemaNode).join(', ')}.`;
  }
  if (issue.message.startsWith('must ')) return `${field} ${issue.message}.`;
  if (issue.input === undefined) return `${field} is missing.`;
  return `${field} must be ${issue.expected ?? `a valid ${issue.type}`}.`;
}

function siblingsOf(issue: v.BaseIssue<unknown>, root: SchemaNode): string[] {
  const entriesOf = (node?: SchemaNode): SchemaNode['entries'] => (node?.wrapped ?? node)?.entries;
  const parent = (issue.path ?? [])
    .slice(0, -1)
    .reduce<SchemaNode | undefined>((node, step) => entriesOf(node)?.[String(step.key)], root);
  return Object.keys(entriesOf(parent) ?? {});
}
