import {createRequire} from 'node:module';

const require = createRequire(import.meta.url);

/** Loads a library on first use, synchronously, so that an unused feature costs no start-up time. */
export function lazy<Library>(name: string): () => Library {
  let library: Library | undefined;
  return () => (library ??= require(name) as Library);
}
