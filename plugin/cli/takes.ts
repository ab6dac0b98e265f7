// What `align` and `transcribe` share: their project, their recording, and how a take is saved.
import {dirname, relative, resolve} from 'node:path';
import * as v from 'valibot';
import {backlotError, isBacklotError} from '../../runtime/errors.js';
import {recordingOf, saveActorsTake, saveTake, type Target} from '../align/save-take.js';
import type {Recording, Take} from '../align/take.js';
import {describeReport, reportOf} from '../align/report.js';
import {originalLocaleOf} from '../extract/keys.js';
import {localeNamed} from '../exchange/source-texts.js';
import {replaceFiles} from '../files/editable-file.js';
import {readMeta} from '../files/meta-file.js';
import {narratedKeys} from '../narration/narrated-keys.js';
import {narrationPathOf} from '../narration/narration-file.js';
import {runSchema} from '../render/options.js';
import {projectsOf, selectProjects, type ProjectFile} from '../render/project/projects.js';
import {readRecording} from '../render/read-recording.js';
import {RunHost} from '../render/run/run-host.js';
import {findKeyUses} from '../translate/key-uses.js';
import {Progress} from './progress.js';
import {loadProject, sourcesOf, type Project} from '../loaded-project.js';
import {flagError, printJson, type Flags} from './run-flags.js';

export interface TakeOptions {
  project?: string;
  locale?: string;
  audio?: string;
}

/** One run of a command, from its flags to the files that it writes. */
export class TakeCommand {
  readonly progress = new Progress();
  readonly target: Target;
  /** False for a voice actor's take. */
  readonly isOriginal: boolean;
  /** Seconds of the video at which the recording starts. */
  readonly offset: number;
  readonly #file: ProjectFile;
  readonly #isOneOfMany: boolean;

  private constructor(
    readonly project: Project,
    options: TakeOptions,
    private readonly flags: Flags,
  ) {
    const {config, workspace, context} = project;
    const {dictionaries} = context;
    if (!dictionaries.isOn)
      throw backlotError(
        'ERR_LOCALE',
        'With translate: false there is no dictionary for the lines. Remove that option.',
      );
    const all = projectsOf(config, workspace.folder);
    const chosen = selectProjects(all, options.project ? [options.project] : [], workspace);
    if (chosen.length > 1)
      throw flagError(`project must name one of: ${all.map(({name}) => name).join(', ')}.`);
    this.#file = chosen[0]!;
    this.#isOneOfMany = all.length > 1;

    const path = narrationPathOf(this.#file.path);
    const original = originalLocaleOf(dictionaries);
    const locale = options.locale ? localeNamed(options.locale, dictionaries) : original;
    this.isOriginal = locale === original;
    const audio = options.audio
      ? relative(dirname(path), resolve(options.audio)).replaceAll('\\', '/')
      : recordingOf({dictionaries, path, locale}, locale)?.audio;
    if (!this.isOriginal && !audio)
      throw flagError(
        `audio must name the recording in "${locale}", since the project's track is in "${original}". If it is not, set translate.defaultLocale.`,
      );
    this.target = {dictionaries, path, locale, audio};
    const {shared} = readMeta(this.#file.path) as {shared?: {audioOffset?: number}};
    this.offset = this.isOriginal ? (shared?.audioOffset ?? 0) : 0;
    if (flags.offline) context.options.cache.offline = true;
  }

  static async open(options: TakeOptions, flags: Flags): Promise<TakeCommand> {
    return new TakeCommand(await loadProject(flags), options, flags);
  }

  /** The browser is closed again before the long work starts. */
  async readRecording(): Promise<Recording> {
    const {dictionaries, path, audio} = this.target;
    const {config, offline} = this.flags;
    const options = v.parse(runSchema, {config, offline, project: this.#file.name});
    const audioPath = audio && resolve(dirname(path), audio);
    const file = audioPath ? {path: audioPath, name: dictionaries.nameOf(audioPath)} : undefined;
    const host = new RunHost(this.progress.warnOnce);
    return host
      .run({...options, withoutNarration: true}, run => readRecording(run, file))
      .finally(() => host.close());
  }

  showProgress(label: string): (share: number) => void {
    return share => this.progress.update(label, Math.floor(share * 100), 100);
  }

  /** `keys` are those of the take's lines, if these came from the dictionaries. */
  finish(take: Take, keys?: string[]): void {
    const {target, flags} = this;
    const {dictionaries} = target;
    this.progress.end();
    // They may have been edited meanwhile.
    dictionaries.reset();
    const group = ['narration', ...(this.#isOneOfMany ? [this.#file.name] : [])];
    const saved = this.isOriginal
      ? saveTake(target, take, {group, keys, inUse: this.#keysInUse()})
      : saveActorsTake(target, take, keys!);
    const files = flags.dryRun ? [] : saved.files;
    replaceFiles(files);
    const report = reportOf(
      saved,
      take,
      this.offset,
      files.map(({name}) => name),
    );
    if (flags.json) printJson(report);
    else console.log(describeReport(report, !!flags.dryRun));
  }

  #keysInUse(): Set<string> {
    const {project, target} = this;
    const others = project.projectPaths.filter(path => path !== this.#file.path);
    return new Set([
      ...findKeyUses(target.dictionaries, sourcesOf(project, []), unlessBroken).keys(),
      ...narratedKeys(target.dictionaries, others).map(({key}) => key),
    ]);
  }
}

/** A scene that is being worked on must not stop the command. */
function unlessBroken(step: () => void): void {
  try {
    step();
  } catch (error) {
    if (!isBacklotError(error)) throw error;
  }
}
