// Vite, Motion Canvas's plugin and users' configs all take paths from the working directory as they load.
import {AsyncLocalStorage} from 'node:async_hooks';

const scope = new AsyncLocalStorage<string>();
let mayChangeDirectory = false;
let loading = 0;
let realCwd: () => string;

/** For the command line, which has the process to itself and loads one config at a time. */
export function allowChangeOfDirectory(): void {
  mayChangeDirectory = true;
}

/** Runs `load` as if the process had been started in `folder`. */
export async function inFolder<T>(folder: string, load: () => Promise<T>): Promise<T> {
  const before = process.cwd();
  if (folder === before) return load();
  if (!mayChangeDirectory) return withScopedCwd(folder, load);
  process.chdir(folder);
  try {
    return await load();
  } finally {
    process.chdir(before);
  }
}

/** In another's process, only `load` sees the folder. `path.resolve` and globs follow, but `fs` does not. */
async function withScopedCwd<T>(folder: string, load: () => Promise<T>): Promise<T> {
  if (loading++ === 0) {
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it does not use `this`
    const real = (realCwd = process.cwd);
    process.cwd = () => scope.getStore() ?? real();
  }
  try {
    return await scope.run(folder, load);
  } finally {
    if (--loading === 0) process.cwd = realCwd;
  }
}
