// Starts the playground, and opens its app page where there is a screen to open it on.
import {handOver} from './exec.js';
import {setUp} from './setup.js';

const {CI, DISPLAY, WAYLAND_DISPLAY} = process.env;
const hasDisplay = !CI && (process.platform !== 'linux' || Boolean(DISPLAY || WAYLAND_DISPLAY));

// Motion Canvas's plugin is what requires Vite that way.
process.env.VITE_CJS_IGNORE_WARNING ??= 'true';

setUp();
handOver('vite', [...(hasDisplay ? ['--open', '/playground/app/'] : []), ...process.argv.slice(2)]);
