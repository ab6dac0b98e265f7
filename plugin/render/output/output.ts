// A job's file or folder. It has its final name only once it is whole.
import {
  closeSync,
  openSync,
  writeSync,
  existsSync,
  mkdirSync,
  readdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import {basename, dirname, extname, join} from 'node:path';
import {backlotError} from '../../../runtime/errors.js';
import {isRunning} from '../../cache/staging.js';
import {listFolder} from '../../files/folders.js';
import {renameWithRetries} from '../../files/rename.js';
import {systemCodeOf} from '../../files/system-error.js';

/** What the Finder and Windows Explorer leave in a folder of pictures. */
const FILE_MANAGERS_OWN = /^(\.DS_Store|\._\d+\.png|Thumbs\.db|desktop\.ini)$/i;
const FRAME = /^\d{6,}\.png$/;

export class Output {
  readonly #partial: string;

  constructor(
    readonly path: string,
    readonly isFolder: boolean,
  ) {
    this.#partial = join(dirname(path), `.${basename(path)}.${process.pid}.partial`);
  }

  /** What the names of the files beside it begin with. */
  get stem(): string {
    return this.isFolder ? this.path : this.path.slice(0, -extname(this.path).length);
  }

  /** Starts again from nothing. */
  open(): void {
    onDisk(this.path, () => {
      if (
        this.isFolder &&
        existsSync(this.path) &&
        !readdirSync(this.path).every(name => FRAME.test(name) || FILE_MANAGERS_OWN.test(name))
      ) {
        throw backlotError(
          'ERR_DISK',
          `${this.path} holds files that are not frames. Move them, or choose another --out.`,
        );
      }
      this.discard();
      this.#sweep();
      mkdirSync(this.isFolder ? this.#partial : dirname(this.path), {recursive: true});
      if (!this.isFolder) writeFileSync(this.#partial, '');
    });
  }

  /** `position` is a byte offset in a video, or the number of a frame. */
  write(position: number, bytes: Uint8Array): void {
    onDisk(this.path, () => {
      if (this.isFolder)
        return writeFileSync(
          join(this.#partial, `${String(position).padStart(6, '0')}.png`),
          bytes,
        );
      const file = openSync(this.#partial, 'r+');
      try {
        for (let done = 0; done < bytes.length;)
          done += writeSync(file, bytes, done, bytes.length - done, position + done);
      } finally {
        closeSync(file);
      }
    });
  }

  commit(): void {
    onDisk(this.path, () => {
      if (this.isFolder) rmSync(this.path, {recursive: true, force: true});
      renameWithRetries(this.#partial, this.path);
    });
  }

  discard(): void {
    if (existsSync(this.#partial))
      rmSync(this.#partial, {recursive: true, force: true, maxRetries: 3});
  }

  /** Removes what killed renders of the same file have left. */
  #sweep(): void {
    const prefix = `.${basename(this.path)}.`;
    for (const name of listFolder(dirname(this.path))) {
      const pid =
        name.startsWith(prefix) && /^(\d+)\.partial$/.exec(name.slice(prefix.length))?.[1];
      if (pid && !isRunning(Number(pid)))
        rmSync(join(dirname(this.path), name), {recursive: true, force: true});
    }
  }
}

/** Turns the system's errors into one that names the file and the remedy. */
export function onDisk(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    const code = systemCodeOf(error);
    throw backlotError(
      'ERR_DISK',
      `Cannot write ${path} (${code}). Check that --out is a writable folder with room.`,
    );
  }
}
