import {createHash} from 'node:crypto';
import {readFile} from 'node:fs/promises';
import {extname} from 'node:path';
import type {Logger, Plugin} from 'vite';
import type {BuildSettings} from '../../runtime/cache/backends/build.js';
import {describeCount, describeSize} from '../../runtime/units.js';
import type {GetContext} from '../context.js';
import {freezing} from '../lock/frozen.js';
import {LOCK_FILE, readLock, type Lock} from '../lock/lock-file.js';
import {shippedEntries} from '../lock/shipped.js';
import {fillSlot, runtimeImport, toExpression} from '../slots.js';
import {factsOf} from './urls.js';

/** Ships cached files with a build, if the build uses the cache at all. */
export function cacheBuildPlugin(getContext: GetContext): Plugin {
  let logger: Logger;
  let lock: Lock | undefined;
  return {
    name: 'backlot:cache-build',
    apply: 'build',
    configResolved(config) {
      logger = config.logger;
    },
    buildStart() {
      const {root, assets} = getContext();
      lock = readLock(root);
      // Price lists are read while building, and must be the locked ones too.
      if (lock) assets.supervise(freezing(lock, {refuseUnlocked: false}));
    },

    ...fillSlot('cache', async function () {
      const context = getContext();
      const {store, options, dictionaries} = context;
      const files: string[] = [];
      let bytes = 0;
      for (const entry of await shippedEntries(context, lock)) {
        const source = await readFile(store.pathOf(entry));
        // Every algorithm, since a page's `integrity` may name any of them.
        const digests = ['sha256', 'sha384', 'sha512'].map(
          name => `${name}-${createHash(name).update(source).digest('base64')}`,
        );
        const name = entry.stem.replace(/[^\w-]/g, '_') + extname(entry.fileName);
        const reference = this.emitFile({type: 'asset', name, source});
        const facts = toExpression({...factsOf(entry), digests});
        files.push(`{...${facts}, url: import.meta.ROLLUP_FILE_URL_${reference}}`);
        bytes += entry.size;
      }
      const what = lock
        ? `what ${LOCK_FILE} lists for ${dictionaries.locale}`
        : `the cache folder, as there is no ${LOCK_FILE}`;
      logger.info(
        `[backlot] Shipping ${what}: ${describeCount(files.length, 'entry', 'entries')}, ${describeSize(bytes)}.`,
      );
      const {ignoreParams, offline} = options.cache;
      const settings: BuildSettings = {ignoreParams, offline};
      return `
        import {createBuildBackend} from ${runtimeImport('cache/backends/build.js')};
        export const backend = createBuildBackend([${files.join(',')}], ${toExpression(settings)});`;
    }),
  };
}
