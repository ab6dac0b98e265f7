// Learns what a video is made of: its scenes, their lengths and sounds, and what each depends on.
// A scene is measured only if something that it depends on has changed.
import type {FindingDraft} from '../../../runtime/findings.js';
import type {Measurement, Outline, Traced} from '../../../runtime/render/protocol.js';
import {hashOf} from '../hash.js';
import type {JobTools} from '../run/job-tools.js';
import type {ProjectPage} from '../pages/project-page.js';
import type {OpenPage, Worker} from '../pages/worker.js';
import {inCascadeOrder} from '../reuse/font-order.js';
import type {InputName} from './inputs.js';
import {inOrder, SceneGraph} from '../reuse/scene-graph.js';

interface Noted<Facts> extends Pick<Traced, 'statefulModules'> {
  facts: Facts;
  findings: FindingDraft[];
}

/** Something that a page has found out, now or in an earlier run. */
interface Known<Facts> extends Noted<Facts> {
  inputs: InputName[];
  /** Absent if it was kept from an earlier run. */
  fresh?: {isVolatile: boolean; versions: Map<InputName, string>};
}

export interface PlannedScene extends Measurement {
  name: string;
  firstFrame: number;
  /** Covers its code and place, and those of the scenes that share state with it. */
  key: string;
  /** The scenes that share state with it, itself too. Empty if it has none. */
  group: number[];
  /** True if it may look different on the next run, whatever stays the same. */
  isVolatile: boolean;
  needsEveryFrame: boolean;
}

export interface Plan extends Omit<Outline, 'scenes'> {
  scenes: PlannedScene[];
  /** Covers the faces and stylesheets that the project adds. */
  fontsKey: string;
  statefulModules: string[];
  inputs: InputName[];
  findings: FindingDraft[];
  uncachedReads: string[];
}

export function planVideo(tools: JobTools, worker: Worker): Promise<Plan> {
  // A second try takes nothing from earlier runs, so that every scene leaves its state.
  let mayReuse = !tools.isFresh && !tools.lateState;
  return worker.attempt(async getPage => {
    const plan = await new Planner(tools, getPage, mayReuse).plan();
    mayReuse = false;
    return plan;
  });
}

/** The scenes that are the first to add some font. A page runs them before it draws any other. */
export function fontSetters(scenes: Pick<Measurement, 'fonts'>[]): number[] {
  const known = new Set<string>();
  return scenes.flatMap(({fonts}, index) => {
    const count = known.size;
    for (const font of fonts) known.add(font);
    return known.size > count ? index : [];
  });
}

class Planner {
  readonly #scenes: Known<Measurement>[] = [];
  #outline!: Known<Outline & {fonts: string[]}>;
  #graph!: SceneGraph;
  #uncachedReads: string[] = [];
  #mustReload = false;

  constructor(
    private readonly tools: JobTools,
    private readonly getPage: () => Promise<OpenPage>,
    private readonly mayReuse: boolean,
  ) {}

  /** Null if it must be done again, on a new page. */
  async plan(): Promise<Plan | null> {
    const {project, baseKey} = this.tools;
    const outlineKey = hashOf([
      'outline',
      baseKey,
      [...project.modules.values()].flatMap(({hash}) => hash ?? []).sort(),
    ]);
    const outline = (this.#outline = (await this.#recall(outlineKey)) ?? (await this.#open()));
    this.#graph = new SceneGraph(project, outline.facts.scenes);
    const guessed = this.#graph.groups(outline.statefulModules);
    for (const [index, group] of guessed.entries()) {
      const isVolatile = this.#graph.has('readsClock', [index, ...group]);
      const kept = isVolatile
        ? undefined
        : await this.#recall<Measurement>(this.#measureKey(index, group));
      this.#scenes.push(kept ?? (await this.#measure(index, guessed)));
    }

    const all = [outline, ...this.#scenes];
    const statefulModules = [...new Set(all.flatMap(known => known.statefulModules))];
    const groups = this.#graph.groups(statefulModules);
    const hasSkippedState =
      String(groups) !== String(guessed) && this.#scenes.some(({fresh}) => !fresh);
    if (
      hasSkippedState ||
      this.#mustReload ||
      !(await this.tools.areIntact(all.flatMap(({inputs}) => inputs)))
    )
      return null;

    const scenes = groups.map((group, index) => this.#describe(index, group));
    if (!this.#graph.has('readsClock', [...groups.keys()]))
      await this.#keep(outlineKey, {...outline, statefulModules}, [outline]);
    for (const [index, {group, isVolatile}] of scenes.entries()) {
      const sources = [index, ...group].map(member => this.#scenes[member]!);
      if (!isVolatile)
        await this.#keep(this.#measureKey(index, group), this.#scenes[index]!, sources);
    }
    return {
      ...outline.facts,
      scenes,
      fontsKey: this.#fontsKey(scenes.length),
      statefulModules,
      inputs: [...new Set(all.flatMap(({inputs}) => inputs))],
      findings: [
        ...outline.findings,
        ...scenes.flatMap(({firstFrame}, index) =>
          shifted(this.#scenes[index]!.findings, firstFrame),
        ),
      ],
      uncachedReads: this.#uncachedReads,
    };
  }

  async #open(): Promise<Known<Outline & {fonts: string[]}>> {
    const {page, opened} = await this.getPage();
    const [answer, findings] = opened;
    const {scenes, fps, width, height, range, track, variableNames, statefulModules} = answer;
    // A cell that does not fit its variable is an error, though no scene may read it.
    const read = readsOf(page, {...answer, trace: {...answer.trace, variables: ['*']}});
    this.#uncachedReads = answer.uncachedReads;
    const facts = {
      scenes,
      fps,
      width,
      height,
      range,
      track,
      variableNames,
      fonts: answer.trace.fonts,
    };
    const stateful = [...statefulModules, ...(this.tools.lateState ?? [])];
    return {facts, findings, statefulModules: stateful, ...read};
  }

  async #measure(scene: number, groups: number[][]): Promise<Known<Measurement>> {
    const {page} = await this.getPage();
    const timings = this.#scenes.map(({facts}) => facts);
    const needed = [scene, ...fontSetters(timings)].flatMap(other => [other, ...groups[other]!]);
    const prepare = inOrder(needed).filter(other => other < scene);
    const task = {scene, prepare, timings: timings.map(({frames, overlap}) => ({frames, overlap}))};
    const [answer, findings] = await page.call('measure', task, {onBeat: this.tools.onPlanning});
    const {frames, overlap, cues, fonts, statefulModules} = answer;
    this.#uncachedReads = answer.uncachedReads;
    this.#mustReload ||= answer.mustReload;
    const {name} = this.#outline.facts.scenes[scene]!;
    const own = findings.filter(finding => (finding.scene ?? name) === name);
    return {
      facts: {frames, overlap, cues, fonts},
      findings: shifted(own, -this.#firstFrameOf(scene)),
      statefulModules,
      ...readsOf(page, answer),
    };
  }

  #describe(index: number, group: number[]): PlannedScene {
    const members = [index, ...group];
    return {
      ...this.#scenes[index]!.facts,
      name: this.#outline.facts.scenes[index]!.name,
      firstFrame: this.#firstFrameOf(index),
      key: hashOf([
        this.#sceneKey(index, group),
        members.map(member => this.#scenes[member]!.facts.frames),
        // A scene between two members may have got longer through a variable or an asset.
        this.#graph.has('readsPosition', members) && group.map(at => this.#firstFrameOf(at)),
        // An earlier member runs on for as long as the transition out of it takes.
        group.filter(at => at < index).map(at => this.#scenes[at + 1]!.facts.overlap),
      ]),
      group,
      isVolatile: this.#graph.has('readsClock', members),
      needsEveryFrame:
        this.#graph.has('needsEveryFrame', [index]) || this.#graph.has('readsClock', members),
    };
  }

  #sceneKey(index: number, group: number[]): string {
    const graph = this.#graph;
    // Where a later member starts follows from the lengths of all scenes between, so their code counts.
    const readsPosition = graph.has('readsPosition', [index, ...group]);
    const {scenes} = this.#outline.facts;
    const span = readsPosition && group.length > 1 ? [...scenes.keys()] : [index, ...group];
    const names = span.map(member => scenes[member]);
    return hashOf([
      this.tools.baseKey,
      graph.hashOf(span),
      names,
      group.indexOf(index),
      readsPosition && this.#firstFrameOf(index),
    ]);
  }

  #measureKey(index: number, group: number[]): string {
    return hashOf(['measurement', this.#sceneKey(index, group), this.#fontsKey(index)]);
  }

  /** Of those that are in place when this scene starts. */
  #fontsKey(index: number): string {
    const fonts = [this.#outline, ...this.#scenes.slice(0, index)].flatMap(
      ({facts}) => facts.fonts,
    );
    return hashOf(inCascadeOrder([...new Set(fonts)]));
  }

  #firstFrameOf(index: number): number {
    return this.#scenes.slice(0, index).reduce((sum, {facts}) => sum + facts.frames, 0);
  }

  async #recall<Facts>(key: string): Promise<Known<Facts> | undefined> {
    const kept = this.mayReuse
      ? await this.tools.results?.get<Noted<Facts>>(key, this.tools.inputs)
      : undefined;
    return kept && {...kept.value, inputs: kept.inputs};
  }

  /** It depends on all that `sources` read. */
  async #keep(key: string, known: Known<unknown>, sources: Known<unknown>[]): Promise<void> {
    const {facts, findings, statefulModules, fresh} = known;
    if (!fresh || sources.some(source => source.fresh?.isVolatile)) return;
    const names = [...new Set(sources.flatMap(({inputs}) => inputs))].sort();
    const versions = await this.tools.inputs.versionsOf(names, fresh.versions);
    if (versions) this.tools.results?.keepValue(key, versions, {facts, findings, statefulModules});
  }
}

function readsOf(page: ProjectPage, answer: Traced): Pick<Known<unknown>, 'inputs' | 'fresh'> {
  const {names, versions, isLive} = page.inputsOf(answer);
  return {inputs: names, fresh: {versions, isVolatile: isLive || answer.trace.isVolatile}};
}

/** Findings are kept with frames from their scene's start, since that can move. */
export function shifted(findings: FindingDraft[], frames: number): FindingDraft[] {
  return findings.map(finding =>
    finding.frame == null ? finding : {...finding, frame: finding.frame + frames},
  );
}
