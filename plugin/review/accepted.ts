// The findings that someone has looked at and let pass.
import {join} from 'node:path';
import * as v from 'valibot';
import type {Finding} from '../../runtime/findings.js';
import {writeJsonFile} from '../files/json-file.js';
import {readOwnJson, versionSchema} from '../files/own-json.js';

export const ACCEPTED_FILE = 'backlot.accepted.json';
const FORMAT_VERSION = 1;

// Loose, so that a note of the user's own beside an entry is kept.
const entrySchema = v.looseObject({code: v.string(), locale: v.string(), text: v.string()});
const fileSchema = v.object({
  version: versionSchema(FORMAT_VERSION),
  accepted: v.array(entrySchema),
});

type Entry = v.InferOutput<typeof entrySchema>;

export class Accepted {
  readonly #path: string;
  readonly #entries: Map<string, Entry>;

  constructor(root: string) {
    this.#path = join(root, ACCEPTED_FILE);
    const entries = readOwnJson(this.#path, ACCEPTED_FILE, fileSchema)?.accepted ?? [];
    this.#entries = new Map(entries.map(entry => [idOf(entry), entry]));
  }

  has(finding: Finding): boolean {
    const entry = entryOf(finding);
    return [entry, {...entry, locale: '*'}].some(one => this.#entries.has(idOf(one)));
  }

  add(findings: Finding[]): void {
    if (!findings.length) return;
    for (const entry of findings.map(entryOf)) this.#entries.set(idOf(entry), entry);
    const accepted = [...this.#entries].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, one]) => one);
    writeJsonFile(this.#path, {version: FORMAT_VERSION, accepted});
  }
}

/** A finding that is about no text goes by its message. */
function entryOf({code, locale, key, text, message}: Finding): Entry {
  return {code, locale, ...(key && {key}), text: text ?? message};
}

function idOf({code, locale, text}: Entry): string {
  return [locale, code, text.normalize()].join('\0');
}
