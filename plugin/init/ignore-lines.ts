import {lineEndOf} from '../files/editable-file.js';

/** Adds the folders that a .gitignore has no rule for. One that it lets back in with `!` stays in. */
export function withIgnored(text: string, folders: string[]): string {
  const named = text
    .split(/\r?\n/)
    .map(line => line.trimEnd().replace(/^!?(\*\*)?\/?([^/]+?)\*?(\/\**)?$/, '$2'));
  const missing = folders.filter(folder => !named.includes(folder));
  return withLines(
    text,
    missing.map(folder => `${folder}/`),
  );
}

export function withLines(text: string, lines: string[]): string {
  if (!lines.length) return text;
  // Git ends a line only at a line feed.
  const lineEnd = lineEndOf(text) === '\r\n' ? '\r\n' : '\n';
  const gap = !text || text.endsWith('\n') ? '' : lineEnd;
  return text + gap + lines.join(lineEnd) + lineEnd;
}
