// Runs a project's scenes once, in order, to learn their lengths and sounds.
import type {FindingDraft} from '../../../runtime/findings.js';
import type {Measurement, Outline} from '../../../runtime/render/protocol.js';
import {StartOver, type JobPage} from '../pages/job-page.js';
import type {InputName} from '../store/inputs.js';

export interface MeasuredScene extends Measurement {
  name: string;
  module?: string;
  firstFrame: number;
  findings: FindingDraft[];
  seconds: number;
}

export interface MeasuredVideo extends Omit<Outline, 'scenes'> {
  /** From the first on, as far as they were needed. */
  scenes: MeasuredScene[];
  /** Of all scenes. */
  sceneNames: string[];
  /** What was found as the project loaded. */
  findings: FindingDraft[];
  inputs: InputName[];
}

export interface Measuring {
  /** Whether the scenes so far are enough. Default: all are needed. */
  isEnough?: (video: MeasuredVideo) => boolean;
  areIntact: (inputs: InputName[]) => Promise<boolean>;
  onProgress: (scenes: number, of: number) => void;
}

export function measureVideo(
  jobPage: JobPage,
  {isEnough, areIntact, onProgress}: Measuring,
): Promise<MeasuredVideo> {
  return jobPage.use(async page => {
    const {scenes: listed, ...outline} = page.outline;
    const sceneNames = listed.map(({name}) => name);
    const scenes: MeasuredScene[] = [];
    const video = {...outline, scenes, sceneNames, findings: page.loadFindings, inputs: []};
    let [firstFrame, mustReload] = [0, false];
    for (const [scene, names] of listed.entries()) {
      const [startedAt, onBeat] = [performance.now(), (): void => onProgress(scene, listed.length)];
      onBeat();
      const [answer, findings] = await page.call('measure', {scene}, {onBeat});
      const {mustReload: hasMissed, ...measurement} = answer;
      const seconds = (performance.now() - startedAt) / 1000;
      scenes.push({...names, ...measurement, firstFrame, findings, seconds});
      firstFrame += measurement.frames;
      mustReload ||= hasMissed;
      if (isEnough?.(video)) break;
    }
    const {names: inputs} = await page.readsOf([...scenes.keys()]);
    if (mustReload || !(await areIntact(inputs))) throw new StartOver();
    return {...video, inputs};
  });
}

export function allFindingsOf({findings, scenes}: MeasuredVideo): FindingDraft[] {
  return [...findings, ...scenes.flatMap(scene => scene.findings)];
}
