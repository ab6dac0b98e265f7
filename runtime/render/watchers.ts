// Imported before the project, whose modules add fonts, read assets and fill canvases as they load.
import {recordCanvases} from './fingerprint/record-canvases.js';
import {FontLoads} from './fonts/font-loads.js';
import {seedMathRandom} from './seeded-random.js';
import {Tracer} from './tracer.js';

recordCanvases();

export const tracer = new Tracer();
export const fonts = new FontLoads();

/** Names the scene whose code is running. */
export const running = {name: (): string => ''};
/** The bundler names each of the project's modules here while it loads. */
const page = window as {backlotLoading?: string};
export const restartRandom = seedMathRandom(() => page.backlotLoading ?? running.name());
