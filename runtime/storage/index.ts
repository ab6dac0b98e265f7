export {CachedStorage, type CachedStorageOptions} from './cached-storage.js';
export {LocalStorage, type LocalStorageOptions} from './local-storage.js';
export {MemoryStorage, type MemoryStorageOptions} from './memory-storage.js';
export {TabStatusWatcher, TestTabStatusWatcher} from './tab-status-watcher.js';
export {TestTimer, Timer} from './timer.js';
export type {ExternalChange, Storage} from './types.js';
