// Imported before the project, whose modules add fonts, read assets and keep state as they load.
import {sha256Hex} from '../cache/sha256.js';
import {FontLoads} from './fonts/font-loads.js';
import {ModuleState, type ReadBindings} from './reuse/module-state.js';
import {seedMathRandom} from './seeded-random.js';
import {Tracer} from './tracer.js';

export const tracer = new Tracer();
export const moduleState = new ModuleState();
// Vite marks a sheet with its path, which differs between checkouts.
export const fonts = new FontLoads(sheet =>
  tracer.note('fonts', sha256Hex(sheet.outerHTML.replace(/ data-vite-dev-id="[^"]*"/, ''))),
);

/** Names the scene whose code is running. */
export const running = {name: (): string => ''};
/** A scene may import a module at any time, and goes on with its own numbers afterwards. */
let loadingModule: string | undefined;
export const restartRandom = seedMathRandom(() => loadingModule ?? running.name());

/** The bundler puts calls of these around each of the project's modules. */
Object.assign(window, {
  backlotEnterModule(id: string): void {
    loadingModule = id;
  },
  backlotLeaveModule(id: string, read: ReadBindings): void {
    loadingModule = undefined;
    moduleState.watch(id, read);
  },
});
