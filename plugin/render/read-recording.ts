// Decodes a recording in the project's page, which reads every format that a render does.
import {statSync} from 'node:fs';
import {backlotError, isBacklotError, messageOf} from '../../runtime/errors.js';
import {LONGEST_HOURS, type Recording} from '../align/take.js';
import {JobFindings} from '../findings/job-findings.js';
import {withOpenJob} from './run/open-job.js';
import type {Run} from './run/run.js';

const RATE = 16_000;
const SECONDS_AT_ONCE = 30;

/** Without a file, it is the track of the run's first job. */
export function readRecording(run: Run, file?: {path: string; name: string}): Promise<Recording> {
  if (file && !statSync(file.path, {throwIfNoEntry: false})?.isFile())
    throw backlotError('ERR_INVALID_INPUT', `${file.name} does not exist. Check the path.`);
  const job = run.jobs[0]!;
  const findings = new JobFindings({project: job.project.name, locale: job.locale});
  return withOpenJob(run, job, findings, open =>
    open.createPage().use(async page => {
      const url = file ? run.server.serveFile(file.path) : page.outline.track?.url;
      if (!url)
        throw backlotError(
          'ERR_INVALID_INPUT',
          `The project "${job.project.name}" has no sound. Give it one with makeProject({audio}), or name a recording with --audio.`,
        );
      const name = file?.name ?? `The project's track`;
      async function read(from: number, length: number): Promise<Buffer> {
        try {
          const [base64] = await page.call('decodeVoice', {url: url!, rate: RATE, from, length});
          return Buffer.from(base64, 'base64');
        } catch (error) {
          if (!file || !isBacklotError(error) || error.reason === 'crash') throw error;
          throw backlotError(
            'ERR_INVALID_INPUT',
            messageOf(error).replace(/http\S*backlot\/file\/[\w-]+/, () => file.name),
          );
        }
      }
      if ((await read(LONGEST_HOURS * 3600 * RATE, 1)).length)
        throw backlotError(
          'ERR_TOO_LARGE',
          `${name} is longer than the limit of ${LONGEST_HOURS} hours. Split the video into projects.`,
        );
      const parts: Buffer[] = [];
      const length = SECONDS_AT_ONCE * RATE;
      do parts.push(await read(parts.length * length, length));
      while (parts.at(-1)!.length === 2 * length);
      const samples = new Int16Array((parts.length - 1) * length + parts.at(-1)!.length / 2);
      parts.forEach((part, at) => part.copy(Buffer.from(samples.buffer), 2 * at * length));
      return {name, rate: RATE, samples};
    }),
  );
}
