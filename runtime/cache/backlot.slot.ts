// The plugin replaces this module with the dev server's backend, or with a build's.
import {createIndexedDbBackend} from './backends/indexeddb.js';
import type {Backend} from './types.js';

export const backend: Backend = /* @__PURE__ */ createIndexedDbBackend();
