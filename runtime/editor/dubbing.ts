// Has the editor play the open locale's dub, with the picture that follows it.
import type {PlaybackManager, Project} from '@motion-canvas/core';
import {aroundMeasuring} from '../motion-canvas/remeasure.js';
import {keepTo} from '../render/timing/keep-to.js';
import type * as Planner from '../render/timing/retime.js';
import {isDubbed, narration} from '../scene/narration.js';
import {follow} from '../scene/preview.js';

/** The narration's module sets this. The planner depends on the locale, and an import here would have every switch reload the page. */
export const dubPlanner: {load?: () => Promise<typeof Planner>} = {};

/** The page has only this locale's scenes, so they stand in for the default locale's as the reference. */
export function followDub(playback: PlaybackManager, project: Project): void {
  let reported: string[] = [];
  aroundMeasuring(playback, async measure => {
    const scenes = playback.onScenesRecalculated.current;
    const status = scenes[0]!.playback;
    const {dub, audio} = narration.current ?? {};
    if (dub || audio) follow(status);
    if (!dub) {
      const wasDubbed = isDubbed(status);
      if (wasDubbed) keepTo(scenes, undefined);
      return measure(wasDubbed);
    }
    const {retime, runAsShared} = await dubPlanner.load!();
    const retiming = {scenes, measure: () => measure(true), onProgress: () => undefined};
    const reference = await runAsShared(retiming);
    const {findings} = await retime(retiming, {reference, timing: dub.timing});
    const messages = findings.map(({code, message}) => `${code}: ${message}`);
    for (const message of messages) if (!reported.includes(message)) project.logger.warn(message);
    reported = messages;
  });
}
