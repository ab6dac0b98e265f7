// A file that `init` reads and may add to. It need not exist.
import {existsSync} from 'node:fs';
import {relative} from 'node:path';
import {readEditable, type EditableFile} from '../files/editable-file.js';
import {detectUtf16, isUnicode, readBytes} from '../files/text-file.js';

export interface ProjectFile extends EditableFile {
  path: string;
  /** From the working directory. */
  name: string;
  exists: boolean;
  /** Git, npm and Vite cannot read such a file, which is what `>` writes in Windows PowerShell. */
  isUtf16: boolean;
}

export function openFile(path: string): ProjectFile {
  const name = relative('.', path);
  const options = {name, code: 'ERR_INVALID_INPUT', maxMegabytes: 4} as const;
  const exists = existsSync(path);
  const bytes = exists ? readBytes(path, options) : Buffer.alloc(0);
  const facts = {path, name, exists, isUtf16: !!detectUtf16(bytes)};
  if (isUnicode(bytes)) return {...facts, ...readEditable(path, options)};
  // A comment in a legacy code page keeps its bytes.
  return {...facts, text: bytes.toString('latin1'), encode: text => Buffer.from(text, 'latin1')};
}
