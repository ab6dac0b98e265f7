import {backlotError} from '../../runtime/errors.js';
import type {ProjectFile} from './project-file.js';

export interface Change {
  file: ProjectFile;
  text: string;
}

/** What `init` is going to write, and what it has to say about that. */
export class Draft {
  readonly changes: Change[] = [];
  readonly notes: string[] = [];

  change(file: ProjectFile, text: string): void {
    if (text === file.text) return;
    if (file.isUtf16)
      throw backlotError(
        'ERR_INVALID_INPUT',
        `${file.name} is in UTF-16, which Git, npm and Vite cannot read. Save it as UTF-8. Nothing was changed.`,
      );
    this.changes.push({file, text});
  }
}
