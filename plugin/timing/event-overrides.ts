// The time events that a locale has moved for itself.
import {rmSync} from 'node:fs';
import {join} from 'node:path';
import * as v from 'valibot';
import type {EventOverride} from '../../runtime/link/messages.js';
import {writeJsonFile} from '../files/json-file.js';
import {readOwnJson, versionSchema} from '../files/own-json.js';
import {servingLocales} from '../translate/locale-parents.js';
import {toLocaleTag} from '../translate/locale-tags.js';
import {nonEmptyText} from '../validation.js';

export const OVERRIDES_FILE = 'backlot.time-events.json';
const FORMAT_VERSION = 1;

export const overrideEntries = {
  locale: v.pipe(
    nonEmptyText,
    v.transform(name => toLocaleTag(name) ?? name),
  ),
  scene: nonEmptyText,
  name: v.string(),
  time: v.pipe(v.number(), v.finite(), v.minValue(0, 'must be 0 or more')),
};

const fileSchema = v.object({
  version: versionSchema(FORMAT_VERSION),
  // Loose, so that a note of the user's own beside an entry is kept.
  events: v.array(v.looseObject(overrideEntries)),
});

export function readOverrides(root: string): EventOverride[] {
  return readOwnJson(join(root, OVERRIDES_FILE), OVERRIDES_FILE, fileSchema)?.events ?? [];
}

/** A locale takes those of its parents too, as it takes their texts. Its own come last. */
export function overridesFor(all: EventOverride[], locale: string): EventOverride[] {
  return servingLocales(locale, [...new Set(all.map(override => override.locale))])
    .reverse()
    .flatMap(serving => all.filter(override => override.locale === serving));
}

export function changeOverrides(
  root: string,
  {set = [], reset = []}: {set?: EventOverride[]; reset?: EventOverride[]},
): void {
  const byId = new Map(readOverrides(root).map(override => [idOf(override), override]));
  for (const override of reset) byId.delete(idOf(override));
  for (const override of set) byId.set(idOf(override), {...byId.get(idOf(override)), ...override});
  // Sorted, so that two people's changes merge.
  const events = [...byId].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, override]) => override);
  const path = join(root, OVERRIDES_FILE);
  if (events.length) writeJsonFile(path, {version: FORMAT_VERSION, events});
  else rmSync(path, {force: true});
}

function idOf({locale, scene, name}: EventOverride): string {
  return [locale, scene, name].join('\0');
}
