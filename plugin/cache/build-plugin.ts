import {createHash} from 'node:crypto';
import {readFile} from 'node:fs/promises';
import {extname} from 'node:path';
import type {Logger, Plugin} from 'vite';
import type {BuildSettings} from '../../runtime/cache/backends/build.js';
import {describeCount, describeSize} from '../../runtime/units.js';
import type {GetContext} from '../context.js';
import {fillSlot, runtimeImport, toExpression} from '../slots.js';
import {BUILD_TIME_ONLY} from './meta-file.js';
import {factsOf} from './urls.js';

/** Ships cached files with a build, if the build uses the cache at all. */
export function cacheBuildPlugin(getContext: GetContext): Plugin {
  let logger: Logger;
  return {
    name: 'backlot:cache-build',
    apply: 'build',
    configResolved(config) {
      logger = config.logger;
    },

    ...fillSlot('cache', async function () {
      const {store, options, warn} = getContext();
      const files: string[] = [];
      let bytes = 0;
      for (const entry of store.list().filter(({metadata}) => !metadata[BUILD_TIME_ONLY])) {
        if (!(await store.isIntact(entry))) {
          warn(
            `${entry.fileName} is damaged, so it is left out. Open the project to fetch it again.`,
          );
          continue;
        }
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
      logger.info(
        `[backlot] Shipping the cache folder: ${describeCount(files.length, 'entry', 'entries')}, ${describeSize(bytes)}.`,
      );
      const {ignoreParams, offline} = options.cache;
      const settings: BuildSettings = {ignoreParams, offline};
      return `
        import {createBuildBackend} from ${runtimeImport('cache/backends/build.js')};
        export const backend = createBuildBackend([${files.join(',')}], ${toExpression(settings)});`;
    }),
  };
}
