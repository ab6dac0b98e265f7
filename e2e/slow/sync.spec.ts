import {createHash} from 'node:crypto';
import {readdirSync, readFileSync, rmSync} from 'node:fs';
import {GITHUB_API_PATH, SNIPPET_TEXT} from '../../playground/demo-host/repository.js';
import {SNIPPET} from '../../playground/snippet.js';
import type {LockEntry} from '../../plugin/lock/lock-file.js';
import {cli, filesIn, films, render} from '../support/cli.js';
import {allow, demoFile} from '../support/demo.js';
import {expect, test} from '../support/fixtures.js';
import {createProject} from '../support/project.js';
import {build} from '../support/vite.js';

const SECRET = 'hush-hush-1234';
const SCENE = 'src/scenes/film1.tsx';

test('a lock file from the first sync to a fresh clone and a build', async ({own, host}) => {
  test.slow();
  const texts: Record<string, string> = {
    '/en.txt': 'The English notes',
    '/de.txt': 'Die deutschen Notizen',
    '/old.txt': 'Soon unused',
    '/new.txt': 'Not locked',
    '/prices.csv': 'tld,currency,amount\ncom,USD,10.00\n',
    '/rates.json': '[{"currencyCode": "NGN", "exchangeRate": 1500}]',
  };
  for (const path of Object.keys(texts))
    host.routes.set(path, (_, response) => response.end(texts[path]));
  const {origin} = host;
  const useOld = `yield cache('${origin}/old.txt');`;
  const film = {
    imports: `import {exchangeRates} from 'virtual:backlot/prices';`,
    scenes: [
      `${useOld}
      yield cache('${origin}/<< notes | translate >>');
      const fetchOptions = {headers: {authorization: 'Bearer ${SECRET}'}};
      const picture = yield* cache('${origin}/dusk.png?token=${SECRET}', {fetchOptions});
      const code = yield* githubFile(${JSON.stringify(SNIPPET)});
      view.add([<Img src={picture} />, <Txt text={code + exchangeRates.length} />]);
      yield* waitFor(0.2);`,
    ],
  };
  const options = {
    ...allow(host),
    cache: {cachePath: 'kept'},
    github: {baseUrl: origin + GITHUB_API_PATH},
    prices: {create: `${origin}/prices.csv?key=${SECRET}`, exchangeRates: `${origin}/rates.json`},
  };
  const project = own(
    createProject({
      ...films({film}, options),
      'locales/en.yaml': 'notes: en.txt',
      'locales/de.yaml': 'notes: de.txt',
    }),
  );
  const lockText = () => readFileSync(project.path('backlot.lock.json'), 'utf8');
  const locked = (): LockEntry[] => JSON.parse(lockText()).entries;
  const contents = (folder: string) =>
    Object.values(filesIn(project.path(folder), /\.meta\.json$|^\./)).map(String);
  const emptyCache = () => rmSync(project.path('kept'), {recursive: true});

  await test.step('sync locks what each locale uses', async () => {
    expect((await cli(project, 'sync')).stdout).toMatch(/holds 7 entries .* de, en\. Fetched 7/);
    const sources = locked().map(({source}) => source);
    expect(sources).toEqual(sources.toSorted());
    expect(lockText()).not.toContain(SECRET);
    const both = ['de', 'en'];
    for (const [name, bytes, locales] of [
      ['dusk.png', demoFile('dusk.png'), both],
      ['en.txt', texts['/en.txt']!, ['en']],
      ['de.txt', texts['/de.txt']!, ['de']],
      ['prices.csv', texts['/prices.csv']!, both],
      ['rates.json', texts['/rates.json']!, both],
      [SNIPPET.path, SNIPPET_TEXT, both],
    ] as const) {
      expect(locked().find(({source}) => source.includes(name))).toMatchObject({
        integrity: `sha256-${createHash('sha256').update(bytes).digest('base64')}`,
        size: Buffer.byteLength(bytes),
        type: name === 'dusk.png' ? 'image/png' : expect.stringContaining('/'),
        locales,
      });
    }
  });

  const first = lockText();
  await test.step('a warm sync of one locale writes the same bytes', async () => {
    const {stdout} = await cli(project, 'sync --locale de --offline --json');
    expect(JSON.parse(stdout)).toMatchObject({entries: 7, fetched: 0});
    expect(lockText()).toBe(first);
  });

  await test.step('--prune, first with --dry-run', async () => {
    project.edit(SCENE, useOld, '');
    const {stdout} = await cli(project, 'sync --prune --dry-run');
    expect(stdout.match(/^Would remove.*/gm)).toEqual([expect.stringContaining('old.txt')]);
    expect(contents('kept')).toContain(texts['/old.txt']);
    expect(lockText()).toBe(first);

    expect((await cli(project, 'sync --prune')).stdout).toMatch(/Removed.*old\.txt/);
    expect(contents('kept')).not.toContain(texts['/old.txt']);
    expect(locked()).toHaveLength(6);
  });

  const pruned = lockText();
  await test.step('--frozen gets a fresh clone the same bytes', async () => {
    const before = contents('kept');
    emptyCache();
    expect((await cli(project, 'sync --frozen')).stdout).toMatch(/matches 6 .*Fetched 6/);
    expect(contents('kept')).toEqual(before);
  });

  await test.step("a build ships its locale's entries, and no tooling", async () => {
    expect(await build(project, {BACKLOT_LOCALE: 'de'})).toMatch(/lists for de: 3 entries, \d/);
    const shipped = contents('dist');
    expect(shipped).toEqual(expect.arrayContaining([texts['/de.txt'], SNIPPET_TEXT]));
    expect(shipped).not.toContain(texts['/en.txt']);
    const code = Object.values(filesIn(project.path('dist'), /(?<!\.js)$/)).join('\n');
    expect(code).toContain('de.txt');
    expect(
      code.match(/["']node:\w+|import\.meta\.hot|@vite\/client|vite-browser-external|@backlot\//g),
    ).toBeNull();
  });

  await test.step('a render says what the lock file lacks', async () => {
    const unlocked = `yield cache('${origin}/old.txt');`;
    project.edit(SCENE, 'yield* waitFor', `${unlocked} yield* waitFor`);
    const {stderr} = await cli(project, 'render --out unlocked');
    expect(stderr.match(/^\[backlot\].*/gm)).toEqual([
      expect.stringMatching(/old\.txt is not in backlot\.lock\.json.*sync/),
    ]);
    project.edit(SCENE, unlocked, '');
  });

  await test.step('--frozen names changed bytes, and an unlocked asset behind a fallback', async () => {
    emptyCache();
    texts['/de.txt'] = 'Andere Notizen';
    const unlocked = `yield cache('${origin}/new.txt', {fallback: '/none.txt'});`;
    project.edit(SCENE, 'yield* waitFor', `${unlocked} yield* waitFor`);
    const reports = await render(project, '--frozen --locale de,en', 1);
    expect(reports.map(({error}) => error)).toEqual([
      {code: 'ERR_LOCK', message: expect.stringMatching(/de\.txt does not have the bytes/)},
      {code: 'ERR_LOCK', message: expect.stringMatching(/new\.txt is not in backlot\.lock/)},
    ]);
    expect(host.count('/new.txt')).toBe(0);
    expect(contents('kept')).not.toContain(texts['/de.txt']);
    expect(readdirSync(project.path('output'))).toEqual([]);
  });

  await test.step('--frozen names a changed price list', async () => {
    emptyCache();
    texts['/prices.csv'] += 'org,USD,12.00\n';
    const {stdout, stderr} = await cli(project, 'sync --frozen --locale en --json', {code: 1});
    expect(JSON.parse(stdout)).toMatchObject({
      failures: [{locale: 'en', message: expect.any(String)}],
    });
    expect(stderr).toMatch(/prices\.csv\S* does not have the bytes/);
    expect(stderr).not.toContain(SECRET);
    expect(lockText()).toBe(pruned);
  });
});
