// Answers the editor tab, and keeps it up to date.
import {existsSync, watchFile} from 'node:fs';
import {resolve} from 'node:path';
import * as v from 'valibot';
import type {ResolvedConfig} from 'vite';
import {messageOf} from '../../runtime/errors.js';
import type {Finding} from '../../runtime/findings.js';
import type {ServerStatus} from '../../runtime/link/messages.js';
import {projectPathsIn} from '../../runtime/motion-canvas/vite-plugin.js';
import type {Assets} from '../cache/assets.js';
import type {CacheSettings} from '../cache/options.js';
import type {Store} from '../cache/store.js';
import {readReview, reviewPathOf, type ReviewPlace} from '../findings/last-review.js';
import type {MachineNeeds} from '../machine/machine.js';
import type {ProjectFiles} from '../machine/work.js';
import type {ServerLink} from '../server/link.js';
import {PSEUDO_LOCALE} from '../translate/locale-tags.js';
import type {Translated} from '../translate/transform-plugin.js';
import type {Warn} from '../warn.js';
import {checkFiles, type FileStatus} from './file-status.js';
import {serveTabRender} from './tab-render.js';
import {serveTabTranslate} from './tab-translate.js';

const BROADCAST_DELAY = 100;

export interface StatusNeeds extends ReviewPlace, Omit<MachineNeeds, 'options'> {
  assets: Assets;
  warn: Warn;
  store: Store;
  options: ReviewPlace['options'] & MachineNeeds['options'] & {cache: CacheSettings};
}

/** Gives the function to call when a source file or the locale has changed. */
export function serveStatus(
  needs: StatusNeeds,
  config: ResolvedConfig,
  link: ServerLink,
  translated: Translated,
): () => void {
  const {assets, dictionaries, options, store} = needs;
  const lastRender = serveTabRender(config, link, {cache: options.cache, onChange: broadcastSoon});
  const listFiles = (): ProjectFiles => ({
    sources: [...translated.moduleIds]
      .map(id => id.split('?')[0]!)
      .filter(path => existsSync(path)),
    projects: projectPathsIn(config.build.rollupOptions.input).map(path => resolve(path)),
  });
  serveTabTranslate(needs, link, listFiles);
  let checked: {moduleCount: number; files: FileStatus} | undefined;
  let findings: Finding[] | undefined;
  let isWatched = false;
  let timer: NodeJS.Timeout | undefined;

  function status(): ServerStatus {
    const {locale, locales} = dictionaries;
    const moduleCount = translated.moduleIds.size;
    if (checked?.moduleCount !== moduleCount)
      checked = {moduleCount, files: checkFiles(needs, listFiles())};
    return {
      locale,
      locales: locales.length ? [...new Set([...locales, locale, PSEUDO_LOCALE])] : [],
      ...checked.files,
      render: lastRender(),
      findings: (findings ??= readReview(needs)).filter(finding => finding.locale === locale),
      offline: options.cache.offline,
      downloads: assets.downloads.list(),
    };
  }

  /** Costs nothing until the tab has been opened. */
  function broadcastSoon(): void {
    if (!isWatched) return;
    timer ??= setTimeout(() => {
      timer = undefined;
      try {
        link.emit('status', status());
      } catch (error) {
        link.emit('warning', messageOf(error));
      }
    }, BROADCAST_DELAY).unref();
  }

  assets.downloads.on('change', broadcastSoon);
  link.handle('status:get', v.null(), () => {
    // Polled, since Vite watches nothing in node_modules, and the file need not exist yet.
    if (!isWatched)
      watchFile(reviewPathOf(needs), {persistent: false, interval: 1000}, () => {
        findings = undefined;
        broadcastSoon();
      });
    isWatched = true;
    return status();
  });
  link.handle('offline:set', v.object({offline: v.boolean()}), ({offline}) => {
    options.cache.offline = offline;
    link.emit('status', status());
    return null;
  });
  link.handle('cache:remove', v.object({id: v.string()}), ({id}) => {
    store.remove(store.scan().entries.filter(entry => entry.id === id));
    return null;
  });

  return () => {
    checked = undefined;
    broadcastSoon();
  };
}
