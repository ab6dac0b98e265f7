// Settles segments that came out otherwise than planned. A new page plays every frame up to them, as
// Motion Canvas's own renderer would, and draws those that have no file.
import type {JobPage} from '../pages/job-page.js';
import type {PacketFile} from '../store/packet-file.js';
import type {PlannedSegment, Play} from './plan.js';

export interface Settling {
  play: Play;
  find: (fingerprints: string[]) => Promise<PacketFile | undefined>;
  onDrawn: (planned: PlannedSegment) => void;
}

/** Mends `plan`. Gives the scenes that differ from one such play to the next, each with its first frame that does. */
export async function settleInOrder(
  jobPage: JobPage,
  plan: PlannedSegment[],
  doubted: PlannedSegment[],
  settling: Settling,
): Promise<Map<number, number>> {
  const {play, find, onDrawn} = settling;
  // A plan that passed frames over may itself be what is wrong, and then anywhere.
  const isPlanWhole = !plan.some(({isSampled}) => isSampled);
  const played = isPlanWhole ? plan.slice(0, plan.indexOf(doubted.at(-1)!) + 1) : plan;
  const unlike = new Set<PlannedSegment>();
  const unrepeatable = new Map<number, number>();

  await jobPage.forget();
  await jobPage.use(async page => {
    for (const planned of played) {
      const {scene, playFrom, from} = planned.segment;
      // From one play, or a clock would jump at the cuts.
      const encode = !planned.file || (isPlanWhole && unrepeatable.has(scene));
      const {fingerprints, findings, file} = await play(page, {...planned.segment, encode});
      const at = fingerprints.findIndex((own, frame) => own !== planned.fingerprints[frame]);
      if (at >= 0) unlike.add(planned);
      if (at >= 0 && !unrepeatable.has(scene) && !unrepeatable.has(playFrom))
        unrepeatable.set(scene, from + at);
      planned.isSampled = false;
      if (encode) onDrawn(Object.assign(planned, {fingerprints, findings, file}));
      else if (at >= 0 && !isPlanWhole)
        Object.assign(planned, {fingerprints, findings, file: await find(fingerprints)});
    }
  });
  if (isPlanWhole || !unlike.size) return unrepeatable;
  return settleInOrder(
    jobPage,
    plan,
    plan.filter(planned => unlike.has(planned)),
    settling,
  );
}
