import type {FindingDraft} from '../../runtime/findings.js';

/** `variables` are those that any job of the run has declared or read. */
export function unreadColumns(row: object | undefined, variables: Set<string>): FindingDraft[] {
  const others = variables.size ? ` The variables are: ${[...variables].join(', ')}.` : '';
  return Object.keys(row ?? {})
    .filter(column => !variables.has(column))
    .map(column => ({
      code: 'UNREAD_COLUMN',
      message: `No scene in this run read the column "${column}".${others}`,
    }));
}
