import {EventEmitter} from 'node:events';
import type {Wanted} from '../../runtime/cache/types.js';
import type {DownloadStatus} from '../../runtime/link/messages.js';

/** What is coming in right now. */
export class Downloads extends EventEmitter<{change: []}> {
  readonly #active = new Map<string, DownloadStatus>();

  list(): DownloadStatus[] {
    return [...this.#active.values()];
  }

  async during<T>({id, source}: Wanted, download: () => Promise<T>): Promise<T> {
    this.#active.set(id, {source, received: 0});
    this.emit('change');
    try {
      return await download();
    } finally {
      this.#active.delete(id);
      this.emit('change');
    }
  }

  progress({id, source}: Wanted, received: number, total?: number): void {
    if (this.#active.has(id)) this.#active.set(id, {source, received, total});
    this.emit('change');
  }
}
