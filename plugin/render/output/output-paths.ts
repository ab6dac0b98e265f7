// Where each job's file goes: into the folder that `--out` names, or where its pattern says.
import {join, normalize, sep} from 'node:path';
import {backlotError} from '../../../runtime/errors.js';
import {foldName, namePart, wholeName} from './file-names.js';
import {resolvePlaceholders, type OutputJob} from './output-placeholders.js';

const FORMATS = ['mp4', 'webm', 'gif', 'png'] as const;
type Format = (typeof FORMATS)[number];

interface OutputOptions {
  /** As the user typed it: braces in the working folder's path would read as placeholders. */
  out: string;
  format: Format;
  scene?: string;
}

const PLACEHOLDER = /\{([^{}]+)\}/g;
/** Only those of media, so that `{name}.final` and `{name}.v2` are names without one. */
const EXTENSION = /\.(mp4|webm|gif|png|apng|avif?|jpe?g|m4v|mkv|mov|mpe?g|ogv|webp|wmv)$/i;
/** Outside braces, since a column may be called `City/Town`. */
const SEPARATOR = sep === '/' ? /\/(?![^{}]*\})/ : /[\\/](?![^{}]*\})/;
const CELL_BYTES = 100;
const SUFFIX_PART_BYTES = 24;

/**
 * A path for each job, no two of which any file system takes for the same. All are equally deep,
 * so none is the folder of another. Pass the jobs of every shard, or the shards' paths may collide.
 */
export function outputPaths(jobs: OutputJob[], options: OutputOptions): string[] {
  const {out, format, scene} = options;
  if (!jobs.length) return [];
  const stems = isPattern(out)
    ? fillPattern(jobs, options)
    : jobs.map(job => join(out, defaultName(job, scene)));
  // PNG frames go into a folder.
  const extension = format === 'png' ? '' : (extensionOf(out) ?? `.${format}`);
  return tellApart(jobs, stems).map(stem => stem + extension);
}

/** The format that a pattern's extension asks for. A folder asks for none, whatever its name. */
export function formatOfPattern(out: string): Format | undefined {
  return FORMATS.find(format => extensionOf(out)?.toLowerCase() === `.${format}`);
}

function isPattern(out: string): boolean {
  return out.search(PLACEHOLDER) >= 0;
}

function extensionOf(out: string): string | undefined {
  return isPattern(out) ? EXTENSION.exec(out)?.[0] : undefined;
}

function defaultName({project, locale, row}: OutputJob, scene: string | undefined): string {
  return [project, locale.replace(/[^\w-]/g, '_'), scene && namePart(scene, CELL_BYTES), row]
    .filter(part => part !== undefined)
    .join('.');
}

/** The paths without their extension. */
function fillPattern(jobs: OutputJob[], {out, format, scene}: OutputOptions): string[] {
  const extension = extensionOf(out);
  if (extension && formatOfPattern(out) !== format) {
    throw backlotError(
      'ERR_INVALID_OPTION',
      `--out ends in ${extension}, but the format is ${format}. Leave the extension out, or use the same one of ${FORMATS.join(', ')} for both.`,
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
    return endsInFolder ? join(path, defaultName(job, scene)) : normalize(path);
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

/** Each job's project, locale and row, without those that all of them share. */
function suffixesOf(jobs: OutputJob[]): string[] {
  const telling = (['project', 'locale', 'row'] as const)
    .map(field => jobs.map(job => namePart(String(job[field] ?? ''), SUFFIX_PART_BYTES)))
    .filter(parts => new Set(parts.map(foldName)).size > 1);
  return jobs.map((_, place) => telling.map(parts => `.${parts[place]}`).join(''));
}

/** By code unit, which is the same on every machine. */
function compareJobs(a: OutputJob, b: OutputJob): number {
  if (a.project !== b.project) return a.project < b.project ? -1 : 1;
  if (a.locale !== b.locale) return a.locale < b.locale ? -1 : 1;
  return (a.row ?? 0) - (b.row ?? 0);
}
