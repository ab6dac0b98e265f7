import {palette, playgroundEnv, PRICE_TIME} from './support/demo.js';
import {openEditor} from './support/editor.js';
import {expect, test} from './support/fixtures.js';
import {expectColor} from './support/pixels.js';
import {copyPlayground} from './support/project.js';
import {withoutReload} from './support/translation.js';
import {startDevServer} from './support/vite.js';

declare const counts: {runs: number; computations: number};

const SCENE = 'playground/scenes/price.tsx';

test('easyMemo computes once across re-runs and HMR', async ({page, own, host, errors}) => {
  const project = own(copyPlayground());
  project.edit(SCENE, 'const dots =', 'counts.runs++; $&');
  project.edit('playground/relax-dots.ts', 'const random =', 'counts.computations++; $&');
  await page.addInitScript(() => Object.assign(window, {counts: {runs: 0, computations: 0}}));
  const read = () => page.evaluate(() => counts);
  const server = own(await startDevServer(project, playgroundEnv(host)));
  const editor = await openEditor(page, server.url);

  await test.step('a seek back runs the scene again', async () => {
    await editor.seek(PRICE_TIME + 0.5);
    const {runs} = await read();
    await editor.seek(PRICE_TIME);
    expect((await read()).runs).toBeGreaterThan(runs);
    expect((await read()).computations).toBe(1);
  });

  await withoutReload(page, async () => {
    await test.step('so does an edit', async () => {
      project.edit(SCENE, 'view.fill(palette.night)', 'view.fill(palette.coral)');
      await expectColor(editor.canvas, [-940, -520], palette.coral);
      expect((await read()).computations).toBe(1);
    });

    await test.step('an edit to its deps computes anew', async () => {
      project.edit(SCENE, /seed: \d+/, 'seed: 1234');
      await expect.poll(async () => (await read()).computations).toBe(2);
    });
  });
  expect(errors).toEqual([]);
});
