import {reviewSchema} from '../render/options.js';
import {RunHost} from '../render/run/run-host.js';
import {parseOptions} from '../validation.js';
import type {ReviewOptions, ReviewResult} from './types.js';

/** Does what `motion-backlot review` does. It rejects only if nothing can be reviewed. */
export async function review(given: ReviewOptions = {}): Promise<ReviewResult> {
  const options = parseOptions('review()', reviewSchema, given);
  const host = new RunHost(() => undefined);
  const {findings, failures, page} = await host
    .run(options, async run => (await import('./review.js')).review(run, options, () => undefined))
    .finally(() => host.close());
  return {findings, failures, report: page};
}
