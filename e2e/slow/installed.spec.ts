// The package as users get it: installed outside the checkout, where Vite pre-bundles it.
import type {Page} from '@playwright/test';
import {execFileSync} from 'node:child_process';
import {cpSync, existsSync, rmSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {pathToFileURL} from 'node:url';
import {run} from '../support/commands.js';
import {expectPixel, framesOf} from '../support/decode.js';
import {allow, palette, PICTURE_CENTRE} from '../support/demo.js';
import {expectDrawn, recordDrawnText} from '../support/drawn-text.js';
import {expect} from '../support/fixtures.js';
import {expectOneDownloadEver} from '../support/one-download.js';
import {install, test as base, versionOf} from '../support/packed.js';
import {expectColor} from '../support/pixels.js';
import {expectPriceEdit, PRICE_FILES, PRICE_OPTIONS} from '../support/prices.js';
import {CHECKOUT, createProject, type Project} from '../support/project.js';
import {STARTER_PACKAGES, starterFiles} from '../support/starter.js';
import {serveFolder} from '../support/static-server.js';
import {htmlPage, plainPage} from '../support/templates.js';
import {OFFER_DICTIONARIES, switchLocale, withoutReload} from '../support/translation.js';
import {build, startDevServer} from '../support/vite.js';

const test = base.extend<object, {gitUrl: string}>({
  // A repository of the work tree, so that changes are tested before they are committed.
  gitUrl: [
    async ({ownForWorker}, use) => {
      const repository = ownForWorker(createProject({}, tmpdir()));
      const list = ['ls-files', '-z', '--cached', '--others', '--exclude-standard'];
      for (const file of (await run({root: CHECKOUT}, 'git', list)).split('\0')) {
        const source = join(CHECKOUT, file);
        if (file && existsSync(source)) cpSync(source, repository.path(file));
      }
      const author = ['-c', 'user.name=Test', '-c', 'user.email=test@example.com'];
      await run(repository, 'git', ['init']);
      await run(repository, 'git', ['add', '.']);
      await run(repository, 'git', [...author, 'commit', '--no-gpg-sign', '-m', 'Snapshot']);
      await use(`git+${pathToFileURL(repository.root)}`);
    },
    {scope: 'worker'},
  ],
});

// Installs are slow while npm's cache is empty.
test.describe.configure({mode: 'parallel', timeout: 300_000});

async function expectLocaleSwitch(page: Page): Promise<void> {
  await expectDrawn(page, '2 years');
  await withoutReload(page, async () => {
    await switchLocale(page, 'de');
    await expectDrawn(page, '2 Jahre');
  });
}

/** Leaves the folder with the starter's packages, and no project. */
async function startWithInit(project: Project, tarball: string): Promise<void> {
  const quiet = {npm_config_prefer_offline: 'true', npm_config_audit: 'false'};
  const printed = await run(project, 'npx', ['--yes', `file:${tarball}`, 'init'], quiet);
  const commands = [...printed.matchAll(/^ {2}(\S.*)$/gm)].map(([, line]) => line!.split(' '));
  expect(commands).toHaveLength(2);
  for (const [command, ...args] of commands) await run(project, command!, args, quiet);

  // A row of pixels through the sun, and one through the title.
  const [en, de] = ['en', 'de'].map(locale => {
    const rowAt = (y: number) => {
      const filter = `format=gray,crop=1920:1:0:${y}`;
      const flags = `-v error -ss 3 -i output/project.${locale}.mp4 -frames:v 1 -vf ${filter} -f rawvideo -`;
      const row = execFileSync('ffmpeg', flags.split(' '), {cwd: project.root});
      const lit = [...row.keys()].filter(x => row[x]! > 190);
      return {from: lit[0]!, to: lit.at(-1)!, middle: row[960]!};
    };
    return {sun: rowAt(400), title: rowAt(840)};
  });
  for (const {sun} of [en!, de!]) expect(sun.middle).toBeGreaterThan(190);
  // "Hello, world" is wider than "Hallo, Welt".
  const [wide, narrow] = [en!, de!].map(({title}) => title.to - title.from);
  expect(narrow).toBeGreaterThan(500);
  expect(wide! - narrow!).toBeGreaterThan(30);

  // It ends with 1 if a check fails.
  await run(project, 'npx', ['--no', 'motion-backlot', 'doctor']);
  await install(project, ['typescript@5']);
  for (const folder of ['src', 'locales', 'output'])
    rmSync(project.path(folder), {recursive: true});
}

for (const [source, version, tag = ''] of [
  ['gitUrl', '4.5', ' @long'],
  ['tarball', '4.5'],
  ['tarball', '5.4'],
] as const) {
  test(`the starter project on Vite ${version}, installed from a ${source}${tag}`, async ({
    page,
    own,
    host,
    errors,
    tarball,
    gitUrl,
  }) => {
    const project = own(createProject({}, tmpdir()));
    if (version === '5.4') {
      await test.step('init, and the two commands that it prints', () =>
        startWithInit(project, tarball));
    } else {
      project.write({'package.json': '{"private": true}'});
      await install(project, [...STARTER_PACKAGES, `vite@${version}`, {gitUrl, tarball}[source]]);
    }

    expect(versionOf(project, 'vite')).toMatch(new RegExp(`^${version}`));
    project.write(starterFiles(host));

    const server = own(await startDevServer(project));
    const scene = 'src/scenes/example.tsx';
    const assets = ['/dusk.png', '/globe.mp4'];
    await recordDrawnText(page);
    await expectOneDownloadEver({page, project, server, host, scene, assets});
    await test.step('a locale switch', () => expectLocaleSwitch(page));
    await test.step('a price edit', () => expectPriceEdit(page, project));
    await test.step('the tab', async () => {
      await page.getByTitle('Backlot').click();
      await expect(page.locator('.backlot-entry')).toHaveCount(2);
    });
    expect(errors).toEqual([]);

    await page.goto('about:blank');
    await server.stop();
    expect(await build(project)).toMatch(/\.mp4/);

    await test.step('a render, with the host off', async () => {
      const flags = '--locale de --offline --range 0-0.2 --fps 10'.split(' ');
      await run(project, 'npx', ['--no', 'motion-backlot', 'render', ...flags]);
      const frames = framesOf(project.path('output/project.de.mp4'));
      expect(frames).toHaveLength(3);
      expectPixel(frames[2]!, PICTURE_CENTRE, palette.sun);
    });

    await test.step('the Node API, which reuses that', async () => {
      const call = `render({locale: 'de', offline: true, range: [0, 0.2], fps: 10, out: 'api'})`;
      project.write({
        'api.cjs': `require('motion-backlot/render').${call}.then(list => console.log(JSON.stringify(list)));`,
        'src/api.ts': `import {render} from 'motion-backlot/render';
          export const paths = ${call}.then(list => list.map(job => job.ok && job.path));`,
      });
      expect(JSON.parse(await run(project, process.execPath, ['api.cjs']))).toMatchObject([
        {ok: true, path: 'api/project.de.mp4', frames: 3, reused: 1},
      ]);
    });

    await test.step('tsc', async () => {
      for (const config of ['tsconfig.json', 'tsconfig.config.json']) {
        await run(project, 'npx', ['--no', '--', 'tsc', '--project', config]);
      }
    });
  });
}

test('a plain Vite 8 project, served and built', async ({page, own, host, errors, tarball}) => {
  const files = {
    ...plainPage({...allow(host), ...PRICE_OPTIONS}),
    ...PRICE_FILES,
    ...OFFER_DICTIONARIES,
    'package.json': '{"private": true, "type": "module"}',
    'index.html': htmlPage('./main.js', '<canvas width="800" height="500"></canvas>'),
    // The bare marker is there for the dependency scan, which Vite 8 does with another parser.
    'offer.jsx': `/** @jsxRuntime classic */
      /** @jsx textOf */
      import {format, setLocale} from 'motion-backlot/i18n';
      const textOf = (tag, props, text) => text;
      const offer = format(<p><< offer | translate >></p>, {years: 2});
      document.querySelector('canvas').getContext('2d').fillText(offer, 0, 20);
      window.setLocale = setLocale;
      import.meta.hot?.accept();`,
    'price.js': `import {DEFAULT_CONFIG, DomainQuotes, formatPrice} from 'motion-backlot/prices';
      import {exchangeRates} from 'virtual:backlot/prices';
      const quote = new DomainQuotes(DEFAULT_CONFIG).getQuoteSync('com', 'USD');
      const text = formatPrice(quote, 'en') + ' ' + exchangeRates[0].currencyCode;
      document.querySelector('canvas').getContext('2d').fillText(text, 0, 40);
      import.meta.hot?.accept();`,
    'main.js': `import {cache, cached} from 'motion-backlot';
      import './offer.jsx';
      import './price.js';
      const url = '${host.origin}/dusk.png';
      cache(url).then(async () => {
        const image = Object.assign(new Image(), {src: cached(url)});
        await image.decode();
        document.querySelector('canvas').getContext('2d').drawImage(image, 0, 0);
      });`,
  };
  const project = own(createProject(files, tmpdir()));
  await install(project, ['vite@8', tarball]);
  expect(versionOf(project, 'vite')).toMatch(/^8\./);

  async function expectPicture(url: string, andThen?: () => Promise<void>): Promise<void> {
    await page.goto(url);
    await expectColor(page.locator('canvas'), [0, 0], palette.sun);
    await andThen?.();
    await page.goto('about:blank');
  }

  const server = own(await startDevServer(project));
  await recordDrawnText(page);
  await expectPicture(server.url, async () => {
    await expectLocaleSwitch(page);
    await expectPriceEdit(page, project);
  });
  expect(server.output()).not.toMatch(/failed to|error/i);
  await server.restart();
  await expectPicture(server.url);
  await build(project, {BACKLOT_LOCALE: 'de'});
  const built = own(await serveFolder(project.path('dist')));
  await expectPicture(built.url, async () => {
    await expectDrawn(page, '2 Jahre');
    await expectDrawn(page, '$21.50 NGN');
  });

  expect(host.count('/dusk.png')).toBe(1);
  expect(await run(project, 'npx', ['--no', 'motion-backlot', 'cache', 'list'])).toContain(
    'dusk.png',
  );
  expect(errors).toEqual([]);
});
