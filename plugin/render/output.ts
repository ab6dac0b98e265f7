// A job's file or folder. It has its final name only once it is whole.
import {
  createWriteStream,
  existsSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import type {IncomingMessage} from 'node:http';
import {basename, dirname, join} from 'node:path';
import {finished} from 'node:stream/promises';
import {backlotError} from '../../runtime/errors.js';

const FRAME = /^\d{6,}\.png$/;

export class Output {
  readonly #partial: string;

  constructor(
    readonly path: string,
    private readonly isFolder: boolean,
  ) {
    this.#partial = join(dirname(path), `.${basename(path)}.${process.pid}.partial`);
  }

  /** Starts again from nothing. */
  open(): void {
    this.#onDisk(() => {
      if (
        this.isFolder &&
        existsSync(this.path) &&
        !readdirSync(this.path).every(name => FRAME.test(name) || name === '.DS_Store')
      ) {
        throw backlotError(
          'ERR_DISK',
          `${this.path} holds files that are not frames. Move them, or choose another --out.`,
        );
      }
      this.discard();
      mkdirSync(this.isFolder ? this.#partial : dirname(this.path), {recursive: true});
      if (!this.isFolder) writeFileSync(this.#partial, '');
    });
  }

  async write(request: IncomingMessage): Promise<void> {
    const query = new URLSearchParams(request.url!.split('?')[1]);
    const file = this.isFolder
      ? createWriteStream(
          join(this.#partial, `${String(Number(query.get('frame'))).padStart(6, '0')}.png`),
        )
      : createWriteStream(this.#partial, {flags: 'r+', start: Number(query.get('position'))});
    // Not `pipeline`, which would close the connection before the page hears why.
    await finished(request.pipe(file)).catch((error: unknown) => {
      request.resume();
      throw this.#explain(error);
    });
  }

  commit(): void {
    this.#onDisk(() => {
      if (this.isFolder) rmSync(this.path, {recursive: true, force: true});
      renameSync(this.#partial, this.path);
    });
  }

  discard(): void {
    if (existsSync(this.#partial))
      rmSync(this.#partial, {recursive: true, force: true, maxRetries: 3});
  }

  #onDisk(action: () => void): void {
    try {
      action();
    } catch (error) {
      throw this.#explain(error);
    }
  }

  #explain(error: unknown): unknown {
    const {code, syscall} = error as NodeJS.ErrnoException;
    return syscall
      ? backlotError(
          'ERR_DISK',
          `Cannot write ${this.path} (${code}). Check that --out is a writable folder with room.`,
        )
      : error;
  }
}
