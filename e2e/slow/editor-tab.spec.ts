import {readdirSync, readFileSync} from 'node:fs';
import {allow} from '../support/demo.js';
import {openEditor} from '../support/editor.js';
import {expect, test} from '../support/fixtures.js';
import {expectColor} from '../support/pixels.js';
import {createProject} from '../support/project.js';
import {motionCanvasProject} from '../support/templates.js';
import {build, startDevServer} from '../support/vite.js';

const square = (color: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="400" height="400"><path d="M0 0h400v400H0z" fill="${color}"/></svg>`;

/** As motion-canvas-cache wrote them, which is the quickest to make. */
function manyEntries(count: number) {
  const files = Array.from({length: count}, (_, n) => {
    const cacheKey = `old-${String(n).padStart(5, '0')}`;
    const meta = {
      cacheKey,
      mimeType: 'text/plain',
      fileSize: 1,
      fileName: `${cacheKey}.txt`,
      createdAt: new Date(1e12 - n).toISOString(),
    };
    return [
      [`motion-canvas-cache/${meta.fileName}`, 'x'],
      [`motion-canvas-cache/${cacheKey}.meta.json`, JSON.stringify(meta)],
    ];
  });
  return Object.fromEntries(files.flat());
}

test('every control of the tab works, with 10,000 entries', async ({page, own, host, errors}) => {
  let color = '#ff0000';
  let release!: () => void;
  host.routes.set('/square.svg', (_, response) =>
    response.setHeader('content-type', 'image/svg+xml').end(square(color)),
  );
  host.routes.set('/slow.bin', (_, response) => {
    response.writeHead(200, {'content-length': 4096}).write(Buffer.alloc(1024));
    release = () => response.end(Buffer.alloc(3072));
  });
  const scene = `import {Img, makeScene2D} from '@motion-canvas/2d';
    import {waitFor} from '@motion-canvas/core';
    import {cache} from 'motion-backlot';
    Object.assign(window, {cache});
    export default makeScene2D(function* (view) {
      view.fill('<< background | translate >>');
      view.add(<Img src={yield cache('${host.origin}/square.svg?key=secret')} />);
      yield* waitFor(1);
    });`;
  const project = own(
    createProject({
      ...motionCanvasProject({scene}, allow(host)),
      'locales/en.yaml': `background: '#0000ff'`,
      'locales/de.yaml': `background: '#ffff00'`,
      'locales/fr.yaml': 'other: x',
      ...manyEntries(10_000),
    }),
  );
  const server = own(await startDevServer(project));
  const {canvas} = await openEditor(page, server.url);
  const pane = page.locator('#backlot-pane');
  const rows = pane.locator('.backlot-entry');
  const squareRow = rows.filter({hasText: 'square.svg'});
  const cache = (path: string, options = {}) =>
    page.evaluate(`void cache('${host.origin}${path}', ${JSON.stringify(options)})`);
  await page.getByTitle('Backlot').click();

  await test.step('entries', async () => {
    await expect(pane.getByRole('heading', {name: '10,001 entries'})).toBeVisible();
    await expect(squareRow).toContainText(/localhost:\d+\/square\.svg\d+ B · \d+ seconds? ago/);
    await expect(squareRow.locator('img')).toHaveJSProperty('naturalWidth', 400);
    const [opened] = await Promise.all([
      page.waitForEvent('popup'),
      squareRow.getByTitle('Open').click(),
    ]);
    await expect(opened.locator('path')).toHaveAttribute('fill', color);
    await opened.close();
    await expect(rows).toHaveCount(10);
    await pane.locator('.backlot-entries').evaluate(list => list.scrollTo(0, 1e9));
    await expect(rows.last()).toContainText('old-09999');
    await expect(rows.last().getByTitle('Cannot refresh')).toBeVisible();
    await pane.getByLabel('Filter').fill('OLD-00042');
    await expect(rows).toHaveCount(1);
    await rows.getByTitle('Remove').click();
    await expect(rows).toHaveCount(0);
    const files = readdirSync(project.path('motion-canvas-cache'));
    expect(files.filter(name => !name.startsWith('.'))).toHaveLength(20_000);
    await pane.getByLabel('Filter').fill('');
    await pane.locator('.backlot-entries').evaluate(list => list.scrollTo(0, 0));
  });

  await test.step('locale and missing keys', async () => {
    await expectColor(canvas, [-500, 0], '#0000ff');
    await pane.getByRole('combobox').selectOption({label: 'de'});
    await expectColor(canvas, [-500, 0], '#ffff00');
    await expect(pane.getByLabel('Missing keys')).toContainText(
      'fr: "background" is used at src/scenes/scene.tsx:6',
    );
    project.write({'locales/fr.yaml': 'background: red'});
    await expect(pane.getByLabel('Missing keys')).toBeHidden();
  });

  await test.step('downloads', async () => {
    await cache('/slow.bin');
    await expect(pane.getByLabel('Downloads')).toContainText('slow.bin: 1 kB of 4 kB');
    release();
    await expect(pane.getByLabel('Downloads')).toBeHidden();
    await expect(rows.first()).toContainText('slow.bin');
  });

  await test.step('refresh', async () => {
    color = '#00ff00';
    await Promise.all([page.waitForEvent('load'), squareRow.getByTitle('Refresh').click()]);
    await expect(squareRow).toBeVisible();
    await expectColor(canvas, [0, 0], color);
    expect(host.requests.filter(({url}) => url === '/square.svg?key=secret')).toHaveLength(2);
  });

  await test.step('offline, and its failure in the console', async () => {
    await pane.getByLabel('offline').check();
    await expect(squareRow.getByTitle('Offline mode is on')).toBeVisible();
    await cache('/dusk.png', {fallback: '/none.png'});
    await page.getByTitle(/Console/).click();
    await expect(page.getByText(/dusk\.png is not cached\. Turn offline mode off/)).toBeVisible();
    await expect(page.getByText('experimental')).toBeHidden();
    expect(host.count('/dusk.png')).toBe(0);

    await page.getByTitle('Backlot').click();
    await pane.getByLabel('offline').uncheck();
    await expect(squareRow.getByTitle('Refresh', {exact: true})).toBeVisible();
    await cache('/dusk.png');
    await expect(rows.first()).toContainText('dusk.png');
  });
  expect(errors).toEqual([]);
});

test('the tab can be turned off, and is never in a build @long', async ({page, own}) => {
  const scene = `import {makeScene2D} from '@motion-canvas/2d';
    import {waitFor} from '@motion-canvas/core';
    export default makeScene2D(function* () { yield* waitFor(1); });`;
  const project = own(createProject(motionCanvasProject({scene})));
  await build(project);
  const scripts = readdirSync(project.path('dist'), {recursive: true, encoding: 'utf8'}).filter(
    name => name.endsWith('.js'),
  );
  expect(scripts).not.toEqual([]);
  expect(
    scripts.filter(name => /backlot/i.test(readFileSync(project.path('dist', name), 'utf8'))),
  ).toEqual([]);

  project.write(motionCanvasProject({scene}, {editorTab: false}));
  await openEditor(page, own(await startDevServer(project)).url);
  await expect(page.getByTitle(/Console/)).toBeVisible();
  await expect(page.getByTitle('Backlot')).toHaveCount(0);
});
