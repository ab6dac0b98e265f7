// Chooses the frames of a segment that stand for all of it.

/**
 * The first, the last, and at least `perSecond` a second. Where the fingerprints show that something
 * comes and goes between two of those, a frame that has it is taken too.
 */
export function sampleOf(fingerprints: string[], fps: number, perSecond: number): number[] {
  const step = Math.max(1, Math.floor(fps / perSecond));
  const last = fingerprints.length - 1;
  const strokesAt = (frame: number): number => Number(fingerprints[frame]!.split(':')[1]);
  const sample = [0];
  for (let start = 0; start < last; start += step) {
    const end = Math.min(start + step, last);
    const between = Array.from({length: end - start - 1}, (_, at) => start + 1 + at);
    const most = Math.max(strokesAt(start), strokesAt(end));
    const isStill = fingerprints[start] === fingerprints[end];
    const flash =
      between.find(frame => strokesAt(frame) > most) ??
      between.find(frame => isStill && fingerprints[frame] !== fingerprints[start]);
    sample.push(...(flash === undefined ? [end] : [flash, end]));
  }
  return sample;
}
