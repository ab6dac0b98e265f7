import {existsSync} from 'node:fs';
import {delimiter, join} from 'node:path';
import {fail, succeeds} from './exec.js';
import {installPackagedChromium, packagedChromium, starts} from './packaged-chromium.js';

const NAMES = [
  'google-chrome',
  'google-chrome-stable',
  'chromium',
  'chromium-browser',
  'microsoft-edge',
];

// macOS and Windows keep browsers off PATH.
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  '/Applications/Microsoft Edge.app/Contents/MacOS/Microsoft Edge',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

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
  // Imported late: it is not there until the dependencies are installed.
  const {chromium} = await import('@playwright/test');
  const folders = (process.env.PATH ?? '').split(delimiter);
  return [
    ...NAMES.flatMap(name => folders.map(folder => join(folder, name))),
    ...USUAL_PLACES,
    chromium.executablePath(),
    packagedChromium,
  ].find(path => existsSync(path) && starts(path));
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
