// The plugin replaces this module with `virtual:backlot/prices`.
import {backlotError} from '../errors.js';
import type {PriceData} from './data.js';

function missing(): PriceData {
  throw backlotError(
    'ERR_NO_PRICES',
    'In a browser, motion-backlot/prices gets its data from the plugin. Add backlot() to vite.config.ts, or use motion-backlot/quotes with tables of your own.',
  );
}

export default missing();
