// The text files beside a video. A file that we did not write, or that was edited since, is never lost.
import {existsSync, readFileSync, rmSync} from 'node:fs';
import {resolve} from 'node:path';
import {renameWithRetries} from '../../files/rename.js';
import type {Warn} from '../../warn.js';
import {hashOf} from '../hash.js';
import type {SegmentStore} from '../store/segment-store.js';
import {onDisk, Output} from './output.js';

export interface SideFile {
  path: string;
  /** Absent if this render has none, so that an earlier render's is removed. */
  text?: string;
  /** Whether the file that is there now is as a render left it. */
  isOurs: () => boolean;
  onWritten?: () => void;
}

/** A plain text has no place for a checksum, so the store remembers what was written. */
export async function plainTextFile(
  store: Pick<SegmentStore, 'readRecord' | 'writeRecord'>,
  path: string,
  text: string | undefined,
): Promise<SideFile> {
  const key = hashOf(['side file', resolve(path)]);
  const written = existsSync(path) ? await store.readRecord<string>(key) : undefined;
  return {
    path,
    text,
    isOurs: () => !!written && written === hashOf(textOf(path) ?? ''),
    onWritten: () => store.writeRecord(key, hashOf(text)),
  };
}

/** Gives the outputs their names together with the files beside them. */
export function commitTogether(outputs: Output[], files: SideFile[], warn: Warn): void {
  const ours = files.filter(file => file.isOurs());
  const written = files.flatMap(file =>
    file.text === undefined ? [] : {file, text: file.text, output: new Output(file.path, false)},
  );
  try {
    for (const {output, text} of written) {
      output.open();
      output.write(0, Buffer.from(text));
    }
    for (const output of outputs) output.commit();
    for (const {file, output, text} of written) {
      const {path} = file;
      if (existsSync(path) && !ours.includes(file) && textOf(path) !== text)
        warn(`${path} may have been edited, so it is kept as ${setAside(path)}.`);
      output.commit();
      file.onWritten?.();
    }
  } finally {
    for (const {output} of written) output.discard();
  }
  // The last first, since a SubRip file cannot be recognised without its WebVTT file.
  for (const {path, text} of ours.reverse())
    if (text === undefined) onDisk(path, () => rmSync(path, {force: true}));
}

/** What cannot be read is not ours. */
export function textOf(path: string): string | undefined {
  try {
    return readFileSync(path).toString();
  } catch {
    return undefined;
  }
}

function setAside(path: string): string {
  let backup = `${path}.bak`;
  for (let count = 2; existsSync(backup); count++) backup = `${path}.${count}.bak`;
  onDisk(path, () => renameWithRetries(path, backup));
  return backup;
}
