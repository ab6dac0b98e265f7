// Policies that hosts announced, in the format of request.hpkp.
import {mkdirSync, rmSync, statSync} from 'node:fs';
import {join} from 'node:path';
import * as v from 'valibot';
import {backlotError} from '../../runtime/errors.js';
import {listFolder} from '../files/folders.js';
import {writeJsonFile} from '../files/json-file.js';
import {readTextFile} from '../files/text-file.js';
import {PIN} from './header.js';
import type {Policy} from './policy.js';
import type {PinRecord, PinStore} from './store-types.js';

const FORMAT_VERSION = 1;
const SUFFIX = '.hpkp.json';

const recordSchema = v.object({
  version: v.optional(v.literal(FORMAT_VERSION)),
  keys: v.array(v.object({hashType: v.string(), value: v.string()})),
  expiresAt: v.number(),
  reportUri: v.nullish(v.string()),
  includeSubdomains: v.nullish(v.boolean()),
  reportOnly: v.nullish(v.boolean()),
});

const usablePinsSchema = v.pipe(
  v.array(v.string()),
  v.someItem(pin => PIN.test(pin)),
);

/** Undefined if nothing is in force. Throws on damage, since carrying on would turn pinning off. */
export function readLearned(store: PinStore, host: string): Policy | undefined {
  try {
    const stored = store.get(host);
    if (!stored) return undefined;
    const {keys, expiresAt, reportUri, includeSubdomains, reportOnly} = v.parse(
      recordSchema,
      stored,
    );
    if (reportOnly || expiresAt * 1000 <= Date.now()) return undefined;
    const pins = keys
      .filter(({hashType}) => /sha-?256/i.test(hashType))
      .map(({value}) => `sha256/${value}`);
    v.assert(usablePinsSchema, pins);
    return {
      host,
      pins,
      expiresAt,
      reportUri: reportUri ?? undefined,
      includeSubdomains: !!includeSubdomains,
    };
  } catch {
    const remedy =
      store instanceof PinFolder
        ? `Restore or delete ${store.pathOf(host)}`
        : 'Restore or remove its record in your store';
    throw backlotError(
      'ERR_PIN_STORE',
      `The stored pins of ${host} are damaged, so it is not contacted. ${remedy}.`,
    );
  }
}

export function toRecord(
  {pins, reportUri, includeSubdomains}: Omit<Policy, 'host'>,
  ttl: number,
): PinRecord {
  return {
    keys: pins.map(pin => ({hashType: 'sha256', value: pin.slice('sha256/'.length)})),
    ttl,
    expiresAt: Math.floor(Date.now() / 1000) + ttl,
    ...(reportUri && {reportUri}),
    ...(includeSubdomains && {includeSubdomains}),
  };
}

/** One `<host>.hpkp.json` per host. It is read on every use, so other processes' changes count at once. */
export class PinFolder implements PinStore {
  constructor(readonly folder: string) {}

  pathOf(host: string): string {
    return join(this.folder, encodeURIComponent(host) + SUFFIX);
  }

  hosts(): string[] {
    return listFolder(this.folder)
      .filter(name => name.endsWith(SUFFIX))
      .map(name => name.slice(0, -SUFFIX.length));
  }

  get(host: string): PinRecord | undefined {
    const path = this.pathOf(host);
    const file = {name: path, code: 'ERR_PIN_STORE', maxMegabytes: 1} as const;
    // A file that holds `null`, or is out of reach, is damage, not absence.
    return statSync(path, {throwIfNoEntry: false})
      ? (Object(JSON.parse(readTextFile(path, file))) as PinRecord)
      : undefined;
  }

  set(host: string, record: PinRecord): void {
    if (record.ttl === 0) return this.forget(host);
    mkdirSync(this.folder, {recursive: true});
    writeJsonFile(this.pathOf(host), {version: FORMAT_VERSION, ...record});
  }

  forget(host: string): void {
    rmSync(this.pathOf(host), {force: true});
  }
}
