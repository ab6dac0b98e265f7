import {expect, type Page} from '@playwright/test';
import type {DemoHost} from '../../playground/demo-host/server.js';
import {expectPictureAndClip, palette} from './demo.js';
import {openEditor} from './editor.js';
import {test} from './fixtures.js';
import {expectColor} from './pixels.js';
import type {Project} from './project.js';
import type {DevServer} from './vite.js';

interface Setting {
  page: Page;
  project: Project;
  server: DevServer;
  host: DemoHost;
  /** A scene laid out like the playground's, which calls `view.fill()`. */
  scene: string;
  /** The paths that the scene asks the host for. */
  assets: string[];
}

/** The package's main promise: a scene draws from an empty cache on, with one download ever. */
export async function expectOneDownloadEver(setting: Setting): Promise<void> {
  const {page, project, server, host, scene, assets} = setting;
  const editor = await openEditor(page, server.url);

  async function expectDrawnFromOneDownload(): Promise<void> {
    await expectPictureAndClip(editor);
    expect(host.requests.map(({url}) => url).sort()).toEqual(assets.toSorted());
  }

  async function restart(): Promise<void> {
    // An open page would log its attempts to reconnect.
    await page.goto('about:blank');
    await server.restart();
    await openEditor(page, server.url);
  }

  await test.step('with an empty cache', expectDrawnFromOneDownload);

  await test.step('after an edit', async () => {
    await page.evaluate(() => Object.assign(window, {notReloaded: true}));
    project.edit(scene, /view\.fill\(.*\)/, `view.fill('${palette.mist}')`);
    await expectColor(editor.canvas, [-940, -520], palette.mist);
    await expectDrawnFromOneDownload();
    expect(await page.evaluate(() => 'notReloaded' in window)).toBe(true);
  });

  await test.step('after a reload', async () => {
    await openEditor(page, server.url);
    await expectDrawnFromOneDownload();
  });

  await test.step('after a restart', async () => {
    await restart();
    await expectDrawnFromOneDownload();
  });

  await test.step('with the host off', async () => {
    await host.stop();
    await restart();
    await expectDrawnFromOneDownload();
  });
}
