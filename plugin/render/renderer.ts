import {EventEmitter} from 'node:events';
import {parseOptions} from '../validation.js';
import {renderSchema, stillSchema, withOutput, withStillOutput} from './options.js';
import {RunHost} from './run/run-host.js';
import type {JobReport, Renderer, RenderOptions, StillOptions, StillReport} from './types.js';

/** Keeps its browser and compiler running between calls. Each call reads the project as it then is. */
export function createRenderer(): Renderer {
  const events = new EventEmitter();
  const emit = (name: string, event: unknown): void => void events.emit(name, event);
  const host = new RunHost(message => emit('warning', message));
  return {
    async render(given = {}) {
      const options = withOutput(parseOptions('render()', renderSchema, given));
      return host.run(options, async run =>
        (await import('./render-jobs.js')).renderJobs(run, options, emit),
      );
    },
    async still(given) {
      const options = withStillOutput(parseOptions('still()', stillSchema, given));
      return host.run(options, async run =>
        (await import('./still/still-jobs.js')).stillJobs(run, options, emit),
      );
    },
    on(name, listener) {
      events.on(name, listener);
      return () => void events.off(name, listener);
    },
    close: () => host.close(),
  };
}

/** Does what `motion-backlot render` does, and gives the list that `--json` prints. */
export function render(options?: RenderOptions): Promise<JobReport[]> {
  return withRenderer(renderer => renderer.render(options));
}

/** Does what `motion-backlot still` does, and gives the list that `--json` prints. */
export function still(options: StillOptions): Promise<StillReport[]> {
  return withRenderer(renderer => renderer.still(options));
}

async function withRenderer<T>(work: (renderer: Renderer) => Promise<T>): Promise<T> {
  const renderer = createRenderer();
  try {
    return await work(renderer);
  } finally {
    await renderer.close();
  }
}
