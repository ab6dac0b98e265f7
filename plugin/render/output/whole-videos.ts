// Remembers which files are whole videos, to say so when a range or a scene takes the place of one.
import {statSync} from 'node:fs';
import {resolve} from 'node:path';
import {hashOf} from '../hash.js';
import type {SegmentStore} from '../store/segment-store.js';

export class WholeVideos {
  constructor(private readonly store: Pick<SegmentStore, 'readRecord' | 'writeRecord'>) {}

  add(path: string): void {
    this.store.writeRecord(keyOf(path), dateOf(path));
  }

  async has(path: string): Promise<boolean> {
    const date = dateOf(path);
    return date !== undefined && date === (await this.store.readRecord(keyOf(path)));
  }
}

function keyOf(path: string): string {
  return hashOf(['whole video', resolve(path)]);
}

function dateOf(path: string): number | undefined {
  return statSync(path, {throwIfNoEntry: false})?.mtimeMs;
}
