// Yarn's Plug'n'Play. This module imports nothing, so that `require` can load it where no other loads.

export const LEAVE_PNP = 'put "nodeLinker: node-modules" in .yarnrc.yml and run "yarn install"';

/** Node 20 does not ask Yarn for the imports of an ES module that is loaded with `require`. */
export function requireExplained<Module>(load: () => Module): Module {
  try {
    return load();
  } catch (error) {
    const failure = error as NodeJS.ErrnoException;
    if (process.versions.pnp && failure.code === 'ERR_MODULE_NOT_FOUND')
      failure.message = `motion-backlot cannot load its modules under Yarn's Plug'n'Play on Node ${process.versions.node}. Use the latest Node 22 or 24, or ${LEAVE_PNP}.\n${failure.message}`;
    throw failure;
  }
}
