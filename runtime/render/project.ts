// A project and its settings, as a job wants them.
import {
  editorBootstrap,
  MetaFile,
  ObjectMetaField,
  type Exporter,
  type ExporterClass,
  type Project,
  type ProjectSettings,
  type RendererSettings,
} from '@motion-canvas/core';
import type {PageJob} from './protocol.js';
import {mergeVariables} from './variables.js';

const EXPORTER = 'motion-backlot';

export interface ProjectFiles {
  name: string;
  settings: ProjectSettings;
  meta: unknown;
}

/** As the editor does it, but with no editor plugins and with meta files that are never saved. */
export function bootstrap(
  {name, settings, meta}: ProjectFiles,
  job: PageJob,
  exporter: Exporter,
): Promise<Project> {
  const exporterClass: ExporterClass = {
    id: EXPORTER,
    displayName: EXPORTER,
    meta: () => new ObjectMetaField(EXPORTER, {}),
    create: () => Promise.resolve(exporter),
  };
  const metaFile = new MetaFile(name, false);
  metaFile.loadData(meta);
  const config = {
    ...settings,
    variables: mergeVariables(settings.variables ?? {}, job),
    plugins: settings.plugins?.filter(plugin => typeof plugin !== 'string'),
    scenes: settings.scenes.map(scene => ({
      ...scene,
      plugins: scene.plugins?.filter(plugin => typeof plugin !== 'string'),
    })),
  };
  const versions = {core: '', two: null, ui: null, vitePlugin: null};
  return editorBootstrap(
    name,
    versions,
    [{name: EXPORTER, exporters: () => [exporterClass]}],
    config,
    metaFile,
    new MetaFile('settings', false),
  );
}

export function settingsOf(
  project: Project,
  {output, fps, scale, range}: PageJob,
): RendererSettings {
  const own = project.meta.getFullRenderingSettings();
  const isVideo = output && output.format !== 'png';
  return {
    ...own,
    name: project.name,
    exporter: {name: EXPORTER, options: {}},
    fps: fps ?? own.fps,
    resolutionScale: scale ?? own.resolutionScale,
    range: range ? [range[0], range[1] ?? Infinity] : own.range,
    background: own.background ?? (isVideo ? 'black' : null),
  };
}
