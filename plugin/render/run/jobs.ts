import type {PageJob} from '../../../runtime/render/protocol.js';
import type {DataRows} from '../../rows/data-rows.js';
import type {ProjectFile} from '../project/projects.js';
import type {JobName} from '../types.js';

export interface Job extends Pick<PageJob, 'variables' | 'areVariablesText'> {
  project: ProjectFile;
  locale: string;
  /** From 1. */
  row?: number;
}

export function planJobs(projects: ProjectFile[], locales: string[], data?: DataRows): Job[] {
  return locales.flatMap(locale =>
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
}

export function shardOf<Item>(jobs: Item[], [shard, shards]: [number, number]): Item[] {
  return jobs.filter((_, index) => index % shards === shard - 1);
}

export function nameOf({project, locale, row}: Job): JobName {
  return {project: project.name, locale, ...(row && {row})};
}

/** For example `promo.de.3`. */
export function labelOf({project, locale, row}: JobName): string {
  return [project, locale, row].filter(Boolean).join('.');
}
