import {existsSync} from 'node:fs';
import {fail, succeeds} from './exec.js';
import {installPackagedChromium, packagedChromium} from './packaged-chromium.js';

/**
 * The path of a Chromium-based browser, installed first if the machine has none.
 * @returns {Promise<string>}
 */
export async function ensureBrowser() {
  const chosen = process.env.CHROME_PATH;
  if (chosen) {
    return existsSync(chosen) ? chosen : fail(`CHROME_PATH is ${chosen}, which does not exist.`);
  }

  let browser = await findBrowser();
  for (const install of [installPackagedChromium, installWithPlaywright, installWithApt]) {
    if (!browser && install()) browser = await findBrowser();
  }
  return browser ?? fail('Could not install a browser. Install Chrome, or set CHROME_PATH.');
}

/** @returns {Promise<string | undefined>} */
async function findBrowser() {
  // Imported late: it is not there until the package is built.
  const built = new URL('../dist/plugin/render/browser.js', import.meta.url).href;
  /** @type {typeof import('../plugin/render/browser.js')} */
  const {findBrowser, starts} = await import(built);
  return findBrowser() ?? (starts(packagedChromium) ? packagedChromium : undefined);
}

/** @returns {boolean} */
function installWithPlaywright() {
  return succeeds('playwright', ['install', '--no-shell', 'chromium']);
}

/** @returns {boolean} */
function installWithApt() {
  return (
    process.getuid?.() === 0 &&
    succeeds('apt-get', ['update']) &&
    succeeds('apt-get', ['install', '--yes', '--no-install-recommends', 'chromium'])
  );
}
