// What the last render saw of each scene, and whether anything that the scene is made of has changed since.
import type {FindingDraft} from '../../../runtime/findings.js';
import {hashOf, namesThatDiffer} from '../hash.js';
import type {Reads} from '../pages/project-page.js';
import type {InputName, Inputs, Versions} from '../store/inputs.js';
import type {SegmentStore} from '../store/segment-store.js';
import type {MeasuredScene} from './measure.js';
import type {PlannedSegment, Sighted} from './plan.js';
import {changesBetween, type SceneSources} from './scene-sources.js';
import type {Segment} from './segments.js';

/** Frames count from the scene's start, since that can move. */
interface SceneRecord extends Sighted {
  sources: SceneSources;
  /** Absent if it read something that cannot be vouched for. */
  versions?: Versions;
  /** Of the first fingerprint. */
  offset: number;
  /** The stamp of the scene that showed in its transition. */
  neighbour?: string;
  unrepeatableAt?: number;
}

interface Known {
  scene: MeasuredScene;
  /** The first is this locale's. The second is that of whichever locale came last. */
  keys: string[];
  sources: SceneSources;
  /** The latest record. */
  last?: SceneRecord;
  /** One whose sources and assets are those of now. */
  current?: SceneRecord;
}

export interface HistorySettings {
  store: Pick<SegmentStore, 'readRecord' | 'writeRecord'>;
  inputs: Inputs;
  /** Covers the project and all settings. */
  videoKey: string;
  locale: string;
  sourcesOf: (scene: MeasuredScene) => SceneSources;
}

export class SceneHistory {
  private constructor(
    /** True if no render with these settings was begun before, in any locale. */
    readonly isFirstRender: boolean,
    private readonly scenes: Known[],
    private readonly settings: HistorySettings,
  ) {}

  static async open(scenes: MeasuredScene[], settings: HistorySettings): Promise<SceneHistory> {
    const {store, inputs, videoKey, locale, sourcesOf} = settings;
    const known = scenes.map(async (scene, index): Promise<Known> => {
      const twins = scenes.slice(0, index).filter(({name}) => name === scene.name).length;
      const keys = [locale, null].map(whose => hashOf([videoKey, whose, scene.name, twins]));
      const [sources, records] = [sourcesOf(scene), [] as SceneRecord[]];
      for (const key of keys) {
        const record = await store.readRecord<SceneRecord>(key);
        if (!record) continue;
        records.push(record);
        if (!record.versions || namesThatDiffer(record.sources.code, sources.code).length) continue;
        if (!(await inputs.changedAmong(record.versions)).length)
          return {scene, keys, sources, last: record, current: record};
      }
      return {scene, keys, sources, last: records[0]};
    });
    const isFirstRender = !(await store.readRecord(videoKey));
    if (isFirstRender) store.writeRecord(videoKey, true);
    return new SceneHistory(isFirstRender, await Promise.all(known), settings);
  }

  readonly recall = ({scene: index, playFrom, from, frames}: Segment): Sighted | undefined => {
    const {scene, current} = this.scenes[index]!;
    if (!current || current.unrepeatableAt !== undefined) return undefined;
    if (playFrom < index && (!current.neighbour || current.neighbour !== this.#stampOf(playFrom)))
      return undefined;
    const start = from - scene.firstFrame - current.offset;
    if (start < 0 || start + frames > current.fingerprints.length) return undefined;
    const findings = shifted(current.findings, scene.firstFrame).filter(
      ({frame}) => frame == null || (frame >= from && frame < from + frames),
    );
    return {fingerprints: current.fingerprints.slice(start, start + frames), findings};
  };

  /** The frame of the video at which this scene, as it now is, has proved not to be repeatable. */
  unrepeatableAt(index: number): number | undefined {
    const {scene, current} = this.scenes[index]!;
    const offset = current?.unrepeatableAt;
    return offset === undefined ? undefined : scene.firstFrame + offset;
  }

  /** Undefined if the last render did not have this frame of the scene. */
  lastFingerprintAt(index: number, frame: number): string | undefined {
    const {scene, last} = this.scenes[index]!;
    return last?.fingerprints[frame - scene.firstFrame - last.offset];
  }

  /** Undefined for a scene that is new. */
  async changesIn(index: number): Promise<string[] | undefined> {
    const {last, sources} = this.scenes[index]!;
    if (!last) return undefined;
    const {inputs} = this.settings;
    const changed = await inputs.changedAmong(last.versions ?? {});
    return [
      ...changesBetween(last.sources, sources),
      ...changed.map(name => inputs.describe(name)),
    ];
  }

  /** What the frames that a sample passes over are known to read. */
  inputsOf(index: number): InputName[] {
    return Object.keys(this.scenes[index]!.current?.versions ?? {}) as InputName[];
  }

  async save(
    plan: PlannedSegment[],
    reads: Map<number, Reads>,
    unrepeatable: Map<number, number>,
  ): Promise<void> {
    // In order, since a record holds the stamp of the one before it.
    for (const [index, own] of reads) {
      const planned = plan.filter(({segment}) => segment.scene === index);
      await this.#saveScene(index, planned, own, unrepeatable.get(index));
    }
  }

  async #saveScene(
    index: number,
    planned: PlannedSegment[],
    {names, versions: seen, isLive}: Reads,
    unrepeatableAt: number | undefined,
  ): Promise<void> {
    const known = this.scenes[index]!;
    const {scene, sources, keys, current} = known;
    const fingerprints = planned.flatMap(one => one.fingerprints);
    // A range leaves the record of the whole scene as it is.
    if (current && fingerprints.length < current.fingerprints.length) return;
    const all = [...new Set([...names, ...this.inputsOf(index)])].sort();
    const findings = new Map(
      planned
        .flatMap(one => one.findings)
        .map(found => [JSON.stringify([found.message, found.frame]), found]),
    );
    const {playFrom, from} = planned[0]!.segment;
    const record: SceneRecord = {
      sources,
      versions: isLive ? undefined : await this.settings.inputs.versionsOf(all, seen),
      offset: from - scene.firstFrame,
      fingerprints,
      findings: shifted([...findings.values()], -scene.firstFrame),
      neighbour: playFrom < index ? this.#stampOf(playFrom) : undefined,
      unrepeatableAt: unrepeatableAt === undefined ? undefined : unrepeatableAt - scene.firstFrame,
    };
    known.current = record.versions && record;
    for (const key of keys) this.settings.store.writeRecord(key, record);
  }

  #stampOf(index: number): string | undefined {
    const {current} = this.scenes[index]!;
    return current && hashOf([Object.entries(current.sources.code).sort(), current.versions]);
  }
}

function shifted(findings: FindingDraft[], frames: number): FindingDraft[] {
  return findings.map(finding =>
    finding.frame == null ? finding : {...finding, frame: finding.frame + frames},
  );
}
