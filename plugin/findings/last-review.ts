// What `review` last found, kept for the editor's tab.
import {mkdirSync} from 'node:fs';
import {dirname, resolve} from 'node:path';
import type {Finding} from '../../runtime/findings.js';
import {writeJsonFile} from '../files/json-file.js';
import {readTextFile} from '../files/text-file.js';

const FORMAT_VERSION = 1;

export interface ReviewPlace {
  root: string;
  options: {render: {cachePath: string}};
}

export function reviewPathOf({root, options}: ReviewPlace): string {
  return resolve(root, options.render.cachePath, 'review.json');
}

/** Empty if there is none that can be read, as the next review writes it anew. */
export function readReview(place: ReviewPlace): Finding[] {
  try {
    const options = {name: 'review.json', code: 'ERR_DISK', maxMegabytes: 64} as const;
    const text = readTextFile(reviewPathOf(place), options);
    const {version, findings} = JSON.parse(text) as {version: number; findings: Finding[]};
    return version === FORMAT_VERSION && Array.isArray(findings) ? findings : [];
  } catch {
    return [];
  }
}

/** Replaces those of the projects and locales that were reviewed: with `frames`, only those of that part. */
export function keepReview(
  place: ReviewPlace,
  reviewed: (Pick<Finding, 'project' | 'locale'> & {frames?: {from: number; to: number}})[],
  found: Finding[],
): void {
  const isStale = ({frame, ...old}: Finding): boolean =>
    found.some(
      ({project, locale, message}) =>
        old.project === project && old.locale === locale && old.message === message,
    ) ||
    reviewed.some(
      ({project, locale, frames}) =>
        old.project === project &&
        old.locale === locale &&
        (!frames || (frame !== null && frames.from <= frame && frame <= frames.to)),
    );
  const others = readReview(place).filter(old => !isStale(old));
  const path = reviewPathOf(place);
  try {
    mkdirSync(dirname(path), {recursive: true});
    writeJsonFile(path, {version: FORMAT_VERSION, findings: [...others, ...found]}, {flush: false});
  } catch {
    // A read-only folder costs only the tab's list.
  }
}
