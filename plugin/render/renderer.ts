import {EventEmitter} from 'node:events';
import {parseOptions} from '../validation.js';
import {renderSchema, withOutput} from './options.js';
import {RunHost} from './run/run-host.js';
import type {JobReport, Renderer, RenderOptions} from './types.js';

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
    on(name, listener) {
      events.on(name, listener);
      return () => void events.off(name, listener);
    },
    close: () => host.close(),
  };
}

/** Does what `motion-backlot render` does, and gives the list that `--json` prints. */
export async function render(options?: RenderOptions): Promise<JobReport[]> {
  const renderer = createRenderer();
  try {
    return await renderer.render(options);
  } finally {
    await renderer.close();
  }
}
