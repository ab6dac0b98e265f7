import {parse, relative, resolve} from 'node:path';
import type {ResolvedConfig} from 'vite';
import {backlotError, renderError} from '../../../runtime/errors.js';
import {projectPathsIn} from '../../../runtime/motion-canvas/vite-plugin.js';
import type {Workspace} from '../../workspace/workspace.js';

export interface ProjectFile {
  /** Unique, and fit for a file name. */
  name: string;
  path: string;
}

export function projectsOf({build, root}: ResolvedConfig, folder: string): ProjectFile[] {
  const paths = projectPathsIn(build.rollupOptions.input).map(path => resolve(folder, path));
  if (!paths.length) {
    throw renderError(
      'project',
      'There is no Motion Canvas project here. Run this beside a Vite config that has motionCanvas() or canvasCommons().',
    );
  }
  return paths.map(path => {
    const {name, dir} = parse(path);
    const isUnique = paths.filter(other => parse(other).name === name).length === 1;
    return {
      path,
      name: isUnique
        ? name
        : [
            ...relative(root, dir)
              .split(/[\\/]/)
              .filter(step => /^[^.]/.test(step)),
            name,
          ].join('-'),
    };
  });
}

/** Why Vite cannot find a project's file. */
export function unresolvedError({path}: ProjectFile, root: string): Error {
  const [name, sign] = /[^\\/]*([#?])[^\\/]*/.exec(path) ?? [];
  return renderError(
    'project',
    name
      ? `Vite cannot load ${path}, since it takes "${sign}" for the end of a path. Rename "${name}".`
      : `${relative(root, path)} does not exist. Export makeProject({scenes}) from it, or name your project in motionCanvas({project}).`,
  );
}

export function selectProjects(
  projects: ProjectFile[],
  wanted: string[],
  workspace: Workspace,
): ProjectFile[] {
  if (!wanted.length) return projects;
  return [
    ...new Set(
      wanted.map(name => {
        const project = projects.find(
          project => project.name === name || project.path === resolve(workspace.givenPath(name)),
        );
        if (project) return project;
        throw backlotError(
          'ERR_INVALID_OPTION',
          `There is no project "${name}". Choose one of: ${projects.map(({name}) => name).join(', ')}.`,
        );
      }),
    ),
  ];
}
