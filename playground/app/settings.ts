import {CachedStorage, LocalStorage, MemoryStorage} from 'motion-backlot/storage';

/** Anything on this origin can write to storage, so readers check what they get. */
type Settings = {
  'playground.theme': string;
  'playground.locale': string;
  'playground.quote': Record<string, unknown>;
};

const storage = LocalStorage.isAvailable()
  ? new LocalStorage<Settings>()
  : new MemoryStorage<Settings>();

// #region shown
export const settings = new CachedStorage<Settings>({
  storage,
  cachedKeys: ['playground.*'],
  flushDelay: 250,
});
settings.start();
// #endregion
