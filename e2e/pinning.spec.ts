import {startDemoHost} from '../playground/demo-host/server.js';
import {startTlsTwin, type TlsTwin} from '../playground/demo-host/tls-twin.js';
import {allow, palette} from './support/demo.js';
import {openEditor} from './support/editor.js';
import {expect, test} from './support/fixtures.js';
import {failureIn} from './support/in-page.js';
import {expectColor} from './support/pixels.js';
import {createProject} from './support/project.js';
import {motionCanvasProject, openPlainPage, plainPage} from './support/templates.js';
import {startDevServer} from './support/vite.js';

// The browser would accept any key, so only the plugin keeps it from a pinned host.
test.use({ignoreHTTPSErrors: true});

function pinned({origin, keys}: TlsTwin) {
  return {ca: keys.root.cert, pins: {[new URL(origin).host]: [keys.original.pin]}};
}

test('a changed key shows in the editor, and the host sees no request', async ({page, own}) => {
  const host = own(await startDemoHost({cors: true, latency: 0}));
  const twin = own(await startTlsTwin(host));
  const picture = `import {Img, makeScene2D} from '@motion-canvas/2d';
    import {waitFor} from '@motion-canvas/core';
    import {cache} from 'motion-backlot';
    export default makeScene2D(function* (view) {
      const src = yield cache('${twin.origin}/dusk.png');
      yield view.add(<Img src={src} />);
      yield* waitFor(1);
    });`;
  const proxy = {...allow(twin).proxy, ...pinned(twin)};
  const project = own(createProject(motionCanvasProject({picture}, {proxy})));
  const server = own(await startDevServer(project));
  const requested = () => host.requests.map(({url}) => url);

  const editor = await openEditor(page, server.url);
  await expectColor(editor.canvas, [0, 0], palette.sun);
  expect(requested()).toEqual(['/dusk.png']);

  twin.changeKey();
  project.edit('src/scenes/picture.tsx', 'dusk.png', 'dusk.png?new');
  await page.locator('#console-tab').click();
  const error = page.getByText(`${new URL(twin.origin).host} does not have a pinned key`).first();
  await expect(error).toBeVisible();
  await expect(error).toContainText(`Expected: ${twin.keys.original.pin}`);
  await expect(error).toContainText(`Seen: ${twin.keys.changed.pin}`);
  await expect(error).toContainText('put a new one in proxy.pins');
  expect(requested()).toEqual(['/dusk.png']);

  twin.restoreKey();
  await expectColor((await openEditor(page, server.url)).canvas, [0, 0], palette.sun);
  expect(requested()).toEqual(['/dusk.png', '/dusk.png?new']);
});

test('a pinned host outside proxy.allow is not left to the browser', async ({page, own}) => {
  const host = own(await startDemoHost({cors: true, latency: 0}));
  const twin = own(await startTlsTwin(host));
  const unpinned = own(await startTlsTwin(host));
  const server = own(await startDevServer(own(createProject(plainPage({proxy: pinned(twin)})))));
  await openPlainPage(page, server.url);

  expect((await failureIn(page, `${twin.origin}/logo.svg`))?.message).toContain('proxy.allow');
  expect(host.requests).toEqual([]);

  // Shows that the pin is what held the browser back.
  expect(await failureIn(page, `${unpinned.origin}/logo.svg`)).toBeNull();
  expect(host.requests).toMatchObject([{headers: {origin: new URL(server.url).origin}}]);
});
