import {createRequire} from 'node:module';
import {requireExplained} from './pnp.js';

const require = createRequire(import.meta.url);

/** Loads a library on first use, synchronously, so that an unused feature costs no start-up time. */
export function lazy<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => (library ??= requireExplained(() => require(name) as Library));
}
