// Changes users' files, and keeps their encoding, byte-order mark, permissions and links.
import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  mkdirSync,
  realpathSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import {basename, dirname, join} from 'node:path';
import {backlotError} from '../../runtime/errors.js';
import {renameWithRetries} from './rename.js';
import {decodeText, detectUtf16, readBytes, type FileOptions} from './text-file.js';
import {systemCodeOf} from './system-error.js';

export interface EditableFile {
  /** With its own line ends, and no byte-order mark. */
  text: string;
  encode(text: string): Buffer;
}

export interface Replacement {
  path: string;
  /** How messages name the file. */
  name: string;
  bytes: Buffer;
}

/** A file that does not exist yet is empty UTF-8. */
export function readEditable(path: string, options: FileOptions): EditableFile {
  const bytes = existsSync(path) ? readBytes(path, options) : Buffer.alloc(0);
  const utf16 = detectUtf16(bytes);
  const mark = /^(efbbbf|fffe|feff)/.test(bytes.toString('hex', 0, 3)) ? '\uFEFF' : '';
  return {
    text: decodeText(bytes, options),
    encode(text) {
      const result = Buffer.from(mark + text, utf16 ? 'utf16le' : 'utf8');
      return utf16 === 'utf-16be' ? result.swap16() : result;
    },
  };
}

/** The first line end of a text, or `\n` if it has none. */
export function lineEndOf(text: string): string {
  return /\r\n?|\n/.exec(text)?.[0] ?? '\n';
}

/**
 * Writes every file beside its place, and only then renames them, in order. So a full disk or a
 * read-only file changes nothing.
 */
export function replaceFiles(files: Replacement[]): void {
  const staged: {name: string; temporary: string; target: string}[] = [];
  try {
    for (const {path, name, bytes} of files) {
      explainFailure(name, 'Nothing was changed.', () => {
        const exists = existsSync(path);
        const target = exists ? realpathSync(path) : path;
        // A rename would go through even if the file is read-only.
        if (exists) accessSync(target, constants.W_OK);
        else mkdirSync(dirname(target), {recursive: true});
        const temporary = join(dirname(target), `.${basename(target)}.${process.pid}.tmp`);
        staged.push({name, temporary, target});
        writeFileSync(temporary, bytes, {flush: true});
        if (exists) chmodSync(temporary, statSync(target).mode);
      });
    }
    for (const [index, {name, temporary, target}] of staged.entries()) {
      const done = staged.slice(0, index).map(file => file.name);
      const state = index ? `Already changed: ${done.join(', ')}.` : 'Nothing was changed.';
      explainFailure(name, state, () => renameWithRetries(temporary, target));
    }
  } finally {
    for (const {temporary} of staged) rmSync(temporary, {force: true});
  }
}

function explainFailure(name: string, state: string, step: () => void): void {
  try {
    step();
  } catch (error) {
    const code = systemCodeOf(error);
    throw backlotError(
      'ERR_INVALID_INPUT',
      `${name} cannot be written (${code}). ${state} Check its permissions and the free space, and run this again.`,
    );
  }
}
