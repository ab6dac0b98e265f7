// A headless browser with a profile of its own, which goes when it does.
import {spawn, spawnSync, type ChildProcess} from 'node:child_process';
import {mkdtempSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import type {Readable, Writable} from 'node:stream';
import {backlotError, messageOf} from '../../runtime/errors.js';
import {Connection} from './connection.js';
import {browserPaths} from './find-browser.js';
import {browserEnvironment, endingsOf, sandboxTries, type Ending} from './process-rules.js';
import {Tab} from './tab.js';

const START_TIMEOUT = 60_000;
const UNWANTED_FEATURES = [
  // Each of these starts a renderer that no one looks at.
  'SpareRendererForSitePerProcess,WebUIOmniboxPopup,WebUIOmniboxAimPopup,InitialWebUI,PreloadTopChromeWebUI',
  // Workers need a process each.
  'ProcessPerSiteUpToMainFrameThreshold',
  // These call hosts, or change a request.
  'Translate,MediaRouter,OptimizationHints,NetworkTimeServiceQuerying,AimEnabled,PreconnectToSearch,HttpsUpgrades',
  'LocalNetworkAccessChecks,PaintHolding',
];
const FLAGS = [
  ...[
    'headless',
    'remote-debugging-pipe',
    'no-startup-window',
    'no-first-run',
    'no-default-browser-check',
  ],
  ...['mute-audio', 'hide-scrollbars', 'force-color-profile=srgb', 'enable-unsafe-swiftshader'],
  ...['password-store=basic', 'use-mock-keychain', 'metrics-recording-only'],
  // On Windows the browser would start itself again, without our pipes.
  ...['do-not-de-elevate', 'edge-skip-compat-layer-relaunch'],
  'enable-features=NetworkServiceInProcess2',
  'autoplay-policy=no-user-gesture-required',
  ...[
    ...['background-networking', 'component-update', 'sync', 'breakpad', 'field-trial-config'],
    ...[
      'extensions',
      'default-apps',
      'component-extensions-with-background-pages',
      'search-engine-choice-screen',
    ],
    ...['background-timer-throttling', 'backgrounding-occluded-windows', 'renderer-backgrounding'],
    ...['back-forward-cache', 'hang-monitor', 'ipc-flooding-protection', 'dev-shm-usage'],
    `features=${UNWANTED_FEATURES.join()}`,
  ].map(name => `disable-${name}`),
].map(name => `--${name}`);

export class Browser {
  version = '';
  readonly #profile = mkdtempSync(join(tmpdir(), 'backlot-browser-'));
  readonly #process: ChildProcess;
  readonly #connection: Connection;
  readonly #ended: Promise<unknown>;
  #lastWords = '';

  private constructor(path: string, flags: string[]) {
    const child = (this.#process = spawn(
      path,
      [...FLAGS, ...flags, `--user-data-dir=${this.#profile}`],
      {
        stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
        // A group of its own, so that one signal ends all of its processes.
        detached: process.platform !== 'win32',
        env: browserEnvironment(process.env),
      },
    ));
    this.#connection = new Connection(child.stdio[3] as Writable, child.stdio[4] as Readable);
    child.stderr!.on('data', (text: Buffer) => (this.#lastWords = text.toString()));
    this.#ended = new Promise(resolve => {
      child.on('exit', resolve).on('error', error => resolve((this.#lastWords = messageOf(error))));
    }).then(() => this.#connection.root.end());
    process.once('exit', this.#destroy);
  }

  /** With `onlyHost`, as `address:port`, the browser can reach nothing else. */
  static async launch(onlyHost?: string): Promise<Browser> {
    const flags = onlyHost ? offlineFlags(onlyHost) : [];
    let problem = 'No browser was found.';
    for (const path of process.env.CHROME_PATH ? [process.env.CHROME_PATH] : browserPaths()) {
      for (const sandbox of sandboxTries(process.getuid?.())) {
        const browser = new Browser(path, [...flags, ...sandbox]);
        if (await browser.#greet()) return browser;
        await browser.close();
        problem = `${path} did not start (${browser.#lastWords.trim().split('\n')[0] || 'it gave no reason'}).`;
      }
    }
    throw backlotError(
      'ERR_NO_BROWSER',
      `${problem} Install Chrome, Chromium or Edge, run "npx playwright-core install chromium", or set CHROME_PATH to a browser.`,
    );
  }

  get isConnected(): boolean {
    return !this.#connection.root.isGone;
  }

  /** An isolated tab shares no storage with another, and takes twice as long to open. */
  openTab(isIsolated: boolean): Promise<Tab> {
    return Tab.open(this.#connection, isIsolated);
  }

  /** Nothing in the profile is worth the time of an orderly exit. */
  async close(): Promise<void> {
    this.#kill();
    await this.#ended;
    process.off('exit', this.#destroy);
    this.#destroy();
  }

  async #greet(): Promise<boolean> {
    const timer = setTimeout(() => this.#kill(), START_TIMEOUT);
    const answer = await this.#connection.root
      .send<{product: string; revision: string}>('Browser.getVersion')
      .catch(() => undefined);
    clearTimeout(timer);
    this.version = `${answer?.product} ${answer?.revision}`;
    return !!answer;
  }

  #kill(): void {
    const {pid, exitCode, signalCode} = this.#process;
    if (!pid || exitCode !== null || signalCode !== null) return;
    endingsOf(pid, process.platform, process.env).some(carryOut);
  }

  readonly #destroy = (): void => {
    this.#kill();
    try {
      rmSync(this.#profile, {recursive: true, force: true, maxRetries: 10, retryDelay: 20});
    } catch {
      // The system clears its temporary folder.
    }
  };
}

function carryOut(ending: Ending): boolean {
  if ('command' in ending)
    return spawnSync(ending.command, ending.args, {windowsHide: true}).status === 0;
  try {
    return process.kill(ending.target, 'SIGKILL');
  } catch {
    // It has just ended.
    return false;
  }
}

/** The first rule that matches counts, and they hold for IP addresses, sockets and workers too. */
function offlineFlags(onlyHost: string): string[] {
  return [
    `--host-resolver-rules=MAP ${onlyHost} ${onlyHost}, MAP * ~NOTFOUND`,
    '--no-proxy-server',
    '--webrtc-ip-handling-policy=disable_non_proxied_udp',
    '--force-webrtc-ip-handling-policy=disable_non_proxied_udp',
  ];
}
