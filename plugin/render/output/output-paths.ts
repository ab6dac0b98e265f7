// Where each job's file goes: into the folder that `--out` names, or where its pattern says.
import {join, normalize, sep} from 'node:path';
import {backlotError} from '../../../runtime/errors.js';
import {FORMATS, STILL_FORMATS, type Format} from '../../../runtime/render/formats.js';
import {foldName, namePart, wholeName} from './file-names.js';
import {resolvePlaceholders, type OutputJob} from './output-placeholders.js';

interface OutputOptions {
  /** As the user typed it: braces in the working folder's path would read as placeholders. */
  out: string;
  format: Format;
  scene?: string;
  /** A PNG is then a file, and `out` may name one with no placeholder. */
  isStill?: boolean;
}

const PLACEHOLDER = /\{([^{}]+)\}/g;
/** Only those of media, so that `{name}.final` and `{name}.v2` are names without one. */
const EXTENSION =
  /\.(mp4|webm|gif|png|apng|avif?|jpe?g|m4v|mkv|mov|mpe?g|ogv|webp|wmv|wav|m4a|mp3)$/i;
/** Outside braces, since a column may be called `City/Town`. */
const SEPARATOR = sep === '/' ? /\/(?![^{}]*\})/ : /[\\/](?![^{}]*\})/;
const CELL_BYTES = 100;
const SUFFIX_PART_BYTES = 24;

/**
 * A path for each job, no two of which any file system takes for the same. All are equally deep,
 * so none is the folder of another. Pass the jobs of every shard, or the shards' paths may collide.
 */
export function outputPaths(jobs: OutputJob[], options: OutputOptions): string[] {
  const {out, format, isStill} = options;
  if (!jobs.length) return [];
  const namesFiles = isPattern(out) || (isStill && EXTENSION.test(out));
  const stems = namesFiles
    ? fillPattern(jobs, options)
    : jobs.map(job => join(out, defaultName(job, options)));
  const given = namesFiles ? EXTENSION.exec(out)?.[0] : undefined;
  // A render's PNG frames go into a folder.
  const usual = format === 'jpeg' ? '.jpg' : `.${format}`;
  const extension = format === 'png' && !isStill ? '' : (given ?? usual);
  return tellApart(jobs, stems).map(stem => stem + extension);
}

/** The format that a pattern's extension asks for. A folder asks for none, whatever its name. */
export function formatOfPattern(out: string): (typeof FORMATS)[number] | undefined {
  return FORMATS.find(format => isPattern(out) && formatNamedBy(out) === format);
}

export function formatOfStill(out: string): (typeof STILL_FORMATS)[number] | undefined {
  return STILL_FORMATS.find(format => formatNamedBy(out) === format);
}

/** For an `--out` of `render` that looks like a file's name. */
export function folderNotice(out: string, format: Format): string | undefined {
  const extension = isPattern(out) || format === 'png' ? undefined : EXTENSION.exec(out)?.[0];
  if (!extension) return undefined;
  const named = FORMATS.find(known => known === formatNamedBy(out)) ?? format;
  const pattern = `${out.slice(0, -extension.length)}.{locale}.${named}`;
  return `--out ${out} makes a folder of that name, since it has no placeholder. For a file, use --out "${pattern}".`;
}

function formatNamedBy(out: string): string | undefined {
  return EXTENSION.exec(out)?.[1]!.toLowerCase().replace('jpg', 'jpeg');
}

function isPattern(out: string): boolean {
  return out.search(PLACEHOLDER) >= 0;
}

function defaultName(job: OutputJob, {scene}: OutputOptions): string {
  const {project, locale, size, row, at} = job;
  const [scenePart, atPart] = [scene, at].map(text => text && namePart(text, CELL_BYTES));
  return [project, locale.replace(/[^\w-]/g, '_'), size, scenePart, row, atPart]
    .filter(part => part !== undefined)
    .join('.');
}

/** The paths without their extension. */
function fillPattern(jobs: OutputJob[], options: OutputOptions): string[] {
  const {out, format, scene, isStill} = options;
  const extension = EXTENSION.exec(out)?.[0];
  if (extension && formatNamedBy(out) !== format) {
    throw backlotError(
      'ERR_INVALID_OPTION',
      `--out ends in ${extension}, but the format is ${format}. Leave the extension out, or make the two agree. The formats are ${(isStill ? STILL_FORMATS : FORMATS).join(', ')}.`,
    );
  }
  const names = new Set(Array.from(out.matchAll(PLACEHOLDER), match => match[1]!));
  const placeholders = resolvePlaceholders(names, jobs, scene);
  const steps = out.replace(EXTENSION, '').split(SEPARATOR);
  const endsInFolder = ['', '.', '..'].includes(steps.at(-1)!);

  return jobs.map(job => {
    const fill = (_: string, name: string): string =>
      namePart(placeholders.get(name)!(job), CELL_BYTES);
    const path = steps
      .map(step => (isPattern(step) ? wholeName(step.replace(PLACEHOLDER, fill)) : step))
      .join(sep);
    return endsInFolder ? join(path, defaultName(job, options)) : normalize(path);
  });
}

/** Adds a suffix to the stems that collide. The order of the jobs has no part in it. */
function tellApart(jobs: OutputJob[], stems: string[]): string[] {
  const groups = new Map<string, number[]>();
  for (const index of [...jobs.keys()].sort((a, b) => compareJobs(jobs[a]!, jobs[b]!))) {
    const key = foldName(stems[index]!);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(index);
  }

  const unique = [...stems];
  // A job that collides with none keeps its name, even if a suffix leads another to it.
  const taken = new Set([...groups].filter(([, group]) => group.length === 1).map(([key]) => key));
  for (const group of groups.values()) {
    if (group.length === 1) continue;
    const suffixes = suffixesOf(group.map(index => jobs[index]!));
    for (const [place, index] of group.entries()) {
      const wanted = stems[index]! + suffixes[place]!;
      let stem = wanted;
      // The projects `Intro` and `intro` differ in nothing that a file name can hold.
      for (let count = 2; taken.has(foldName(stem)); count++) stem = `${wanted}~${count}`;
      taken.add(foldName(stem));
      unique[index] = stem;
    }
  }
  return unique;
}

/** Each job's project, locale, size, row and moment, without those that all of them share. */
function suffixesOf(jobs: OutputJob[]): string[] {
  const telling = (['project', 'locale', 'size', 'row', 'at'] as const)
    .map(field => jobs.map(job => namePart(String(job[field] ?? ''), SUFFIX_PART_BYTES)))
    .filter(parts => new Set(parts.map(foldName)).size > 1);
  return jobs.map((_, place) => telling.map(parts => `.${parts[place]}`).join(''));
}

/** By code unit, which is the same on every machine. */
function compareJobs(a: OutputJob, b: OutputJob): number {
  if (a.project !== b.project) return a.project < b.project ? -1 : 1;
  if (a.locale !== b.locale) return a.locale < b.locale ? -1 : 1;
  const [restOfA, restOfB] = [a, b].map(({size, at}) => [size, at].join()) as [string, string];
  return (a.row ?? 0) - (b.row ?? 0) || Number(restOfA > restOfB) - Number(restOfA < restOfB);
}
