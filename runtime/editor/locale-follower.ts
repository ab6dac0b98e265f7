// Keeps all the modules of an editor's page in one locale.
import {forgetModules, loadedModules, moduleWatch} from '../dev-server/translated-modules.js';
import type {HotChannel, Link} from '../link/link.js';
import type {OpenLocale} from '../link/messages.js';

/** Runs `work` while the server refuses to switch. A page that may only read is told no locale. */
export type HoldLocale = (work: (open?: OpenLocale) => Promise<void>) => Promise<void>;

export function followLocale(link: Link, hot: HotChannel): HoldLocale {
  const updatesDone = watchUpdates(hot);
  let expected: string | undefined;
  let isMixed = false;

  function check({locale}: {locale: string}): void {
    if (isMixed || expected === undefined || locale === expected) return;
    isMixed = true;
    location.reload();
  }

  // The locale may have changed while the page was loading, with no socket to hear of it.
  const following = link.call('locale:follow', null).then(
    ({locale}) => {
      expected = locale;
      return updatesDone().then(() => loadedModules().forEach(check));
    },
    () => undefined,
  );
  link.on('locale:switching', locale => {
    void following
      .then(updatesDone)
      .then(() => ((expected = locale), link.call('locale:ready', null)))
      .catch(() => undefined);
  });
  hot.on('vite:beforePrune', ({paths}: {paths: string[]}) => forgetModules(paths));
  moduleWatch.onLoad = check;
  moduleWatch.whenOfOneLocale = async () => {
    await following;
    if (isMixed) await new Promise(() => undefined);
  };

  return async work => {
    const open = await link.call('locale:hold', true).catch(() => undefined);
    try {
      await updatesDone();
      await moduleWatch.whenOfOneLocale!();
      await work(open);
    } finally {
      if (open) await link.call('locale:hold', false).catch(() => undefined);
    }
  };
}

/** Gives a function that waits until no hot update is under way. */
function watchUpdates(hot: HotChannel): () => Promise<void> {
  let underWay = 0;
  const waiting: (() => void)[] = [];
  hot.on('vite:beforeUpdate', () => underWay++);
  hot.on('vite:afterUpdate', () => {
    underWay = Math.max(0, underWay - 1);
    if (!underWay) for (const resolve of waiting.splice(0)) resolve();
  });
  return () => new Promise(resolve => (underWay ? void waiting.push(resolve) : resolve()));
}
