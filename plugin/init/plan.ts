// Works out all that `init` would write, and writes none of it.
import {join, relative} from 'node:path';
import {backlotError} from '../../runtime/errors.js';
import {CANVAS_COMMONS, MOTION_CANVAS, type Host} from '../host.js';
import {planConfig, type ConfigPlan} from './config-plan.js';
import {Draft, type Change} from './draft.js';
import {withIgnored} from './ignore-lines.js';
import {locate} from './locate.js';
import {planManifest, type Commands} from './manifest-plan.js';
import {dependenciesOf, parseManifest, type Manifest} from './manifest.js';
import {openFile} from './project-file.js';
import {findSampleCode} from './sample-code.js';
import {contentsOf, templateFiles} from './template.js';

const IGNORED = ['node_modules', 'output', '.backlot'];

export interface InitOptions {
  folder?: string;
  config?: string;
  dryRun?: boolean;
}

export interface InitPlan {
  folder: string;
  changes: Change[];
  notes: string[];
  /** Absent for a new project. */
  config?: ConfigPlan & {name: string};
  commands: Commands;
}

export async function planInit(options: InitOptions): Promise<InitPlan> {
  const place = locate(options);
  const {folder, configPath} = place;
  const manifestFile = openFile(join(folder, 'package.json'));
  const manifest = parseManifest(manifestFile);
  const draft = new Draft();

  const config = configPath
    ? await planExisting(draft, {folder, configPath, manifest, mayLoad: !options.dryRun})
    : void planNew(draft, folder, manifest);
  const commands = planManifest(draft, manifestFile, place);
  const ignoreFile = openFile(join(folder, '.gitignore'));
  // Some projects commit their builds.
  draft.change(ignoreFile, withIgnored(ignoreFile.text, config ? IGNORED : [...IGNORED, 'dist']));
  return {folder, changes: draft.changes, notes: draft.notes, config, commands};
}

async function planExisting(
  draft: Draft,
  project: {folder: string; configPath: string; manifest: Manifest; mayLoad: boolean},
): Promise<InitPlan['config']> {
  const {folder, configPath, manifest, mayLoad} = project;
  const file = openFile(configPath);
  const sample = findSampleCode(folder);
  const plan = await planConfig(file, {folder, hasMarkers: !sample, mayLoad});
  if (plan.state === 'manual' && !plan.namesHost && !hostIn(manifest))
    throw refusal(
      `${file.name} is not the config of a Motion Canvas or Canvas Commons project. For the cache and translations alone, add backlot() from motion-backlot/vite to its plugins.`,
    );
  if (plan.state === 'edited') draft.change(file, plan.text);
  if (plan.state !== 'present' && sample)
    draft.notes.push(
      `${relative('.', sample)} shows code that looks like a translation marker, so markers are off. Remove "translate: false" when you translate the project.`,
    );
  return {...plan, name: file.name};
}

function planNew(draft: Draft, folder: string, manifest: Manifest): void {
  const [first, ...others] = contentsOf(folder);
  if (first)
    throw refusal(
      `${folder} has no Vite config, and is not empty: it holds ${first}${others.length ? ` and ${others.length} more` : ''}. Name a project's config with --config, or a new folder, as in "init my-video".`,
    );
  if (hostIn(manifest) === CANVAS_COMMONS)
    throw refusal(
      'A new project is written for Motion Canvas, but package.json lists Canvas Commons. Make the project with "npm create @canvas-commons@latest", and run this in it.',
    );
  for (const [name, text] of templateFiles(manifest.type === 'module'))
    draft.change(openFile(join(folder, name)), text);
}

/** The one that is listed, installed or not. */
function hostIn(manifest: Manifest): Host | undefined {
  const listed = dependenciesOf(manifest);
  return [MOTION_CANVAS, CANVAS_COMMONS].find(({packages}) =>
    Object.values(packages).some(name => name in listed),
  );
}

function refusal(problem: string): Error {
  return backlotError('ERR_INVALID_INPUT', `${problem} Nothing was changed.`);
}
