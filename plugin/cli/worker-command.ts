import {setTimeout as delay} from 'node:timers/promises';
import type {CAC} from 'cac';
import {messageOf} from '../../runtime/errors.js';
import {workerSchema} from '../render/options.js';
import {RunHost} from '../render/run/run-host.js';
import {abortOnSignals, parseFlags, type Flags} from './run-flags.js';

const RETRY_DELAY = 5000;

export function addWorkerCommand(cli: CAC): void {
  cli
    .command('worker', 'Draw the segments that "render --queue" asks for, until stopped')
    .option('--queue <url>', 'The Redis that both use, as in redis://host:6379')
    .option('--workers <count>', 'How many pages draw at once (default: by cores and memory)')
    .option('--offline', 'Let pages reach no host')
    .action(async (flags: Flags) => {
      const signal = abortOnSignals();
      const options = {...parseFlags(workerSchema, flags), signal};
      const host = new RunHost(console.error);
      let hasServed = false;
      const serving = {
        ...options,
        retried: new Set<string>(),
        log: console.log,
        onReady: () => (hasServed = true),
      };
      try {
        while (!signal.aborted) {
          await host
            .run(options, async run =>
              (await import('../render/farm/serve-tasks.js')).serveTasks(run, serving),
            )
            .catch(async (error: unknown) => {
              if (signal.aborted) return;
              if (!hasServed) throw error;
              // Its checkout may be in the middle of an update, or Redis of a restart.
              console.error(`${messageOf(error)} Trying again soon.`);
              await delay(RETRY_DELAY, undefined, {signal}).catch(() => undefined);
            });
        }
      } finally {
        await host.close();
      }
      // Being stopped is how a worker ends.
      process.exitCode = 0;
    });
}
