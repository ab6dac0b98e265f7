import type {PageJob} from '../../../runtime/render/protocol.js';
import type {DataRows} from '../../rows/data-rows.js';
import type {ProjectFile} from '../project/projects.js';
import type {JobName} from '../types.js';

export interface Job extends Pick<PageJob, 'variables' | 'areVariablesText'> {
  project: ProjectFile;
  locale: string;
  /** From 1. */
  row?: number;
  /** Of `--size`, as in `1080x1920`. */
  size?: string;
}

export function planJobs(
  projects: ProjectFile[],
  locales: string[],
  {data, sizes}: {data?: DataRows; sizes?: string[]},
): Job[] {
  const jobs = locales.flatMap(locale =>
    projects.flatMap(
      (project): Job | Job[] =>
        data?.rows.map((variables, index) => ({
          project,
          locale,
          row: index + 1,
          variables,
          areVariablesText: data.areText,
        })) ?? {project, locale},
    ),
  );
  return sizes ? jobs.flatMap(job => sizes.map(size => ({...job, size}))) : jobs;
}

export function shardOf<Item>(jobs: Item[], [shard, shards]: [number, number]): Item[] {
  return jobs.filter((_, index) => index % shards === shard - 1);
}

export function nameOf({project, locale, row, size}: Job): JobName {
  return {project: project.name, locale, ...(row && {row}), ...(size && {size})};
}

/** For example `promo.de.3`. */
export function labelOf({project, locale, row, size}: JobName): string {
  return [project, locale, size, row].filter(Boolean).join('.');
}
