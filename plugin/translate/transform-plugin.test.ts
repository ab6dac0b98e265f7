import {join} from 'node:path';
import {originalPositionFor, TraceMap} from '@jridgewell/trace-mapping';
import {afterEach, describe, expect, test, vi} from 'vitest';
import {buildProject} from '../testing/build.js';
import {startDevServer} from '../testing/dev-server.js';
import {tempFolder, writeFiles} from '../testing/temp-folder.js';
import {failure} from '../testing/failure.js';

const M = '<< title | translate >>';
const locales = {
  'locales/en.yaml':
    'title: Hello\nspare: Unused\noffer: "{n, plural, one {# day} other {# days}}"',
  'locales/de.yaml': `title: '"Hallo" & <tschüss>'\nspare: Unbenutzt\noffer: "{n, plural, one {# Tag} other {# Tage}} für {who}"`,
  'locales/ar.yaml': 'title: مرحبا\noffer: "{n, plural, two {يومان} other {#}}"',
};
const german = '"Hallo" & <tschüss>';
afterEach(() => vi.unstubAllEnvs());

test('a build translates modules, JSON, SVG and raw text, but not node_modules', async () => {
  vi.stubEnv('BACKLOT_LOCALE', 'de');
  const {exports, code} = await buildProject(
    {
      ...locales,
      'main.ts': `export const title: string = '${M}', literal = '<<! title | translate >>';
        export {default as json} from './a.json';
        export {default as svg} from './a.svg';
        export {default as rawSvg} from './a.svg?raw';
        export {default as raw} from './a.txt?raw';
        export {theirs} from 'library';`,
      'a.json': `{"a": "${M}"}`,
      'a.svg': `<svg>${M}</svg>`,
      'a.txt': M,
      'node_modules/library/package.json': '{}',
      'node_modules/library/index.js': `export const theirs = '${M}';`,
    },
    {translate: {locale: 'en'}},
  );
  const svg = '<svg>&#34;Hallo&#34; &#38; &#60;tschüss&#62;</svg>';
  expect({...exports, svg: await (await fetch(exports.svg)).text()}).toEqual({
    title: german,
    literal: M,
    json: {a: german},
    svg,
    rawSvg: svg,
    raw: german,
    theirs: M,
  });
  expect(code).not.toMatch(/Hello|Unbenutzt|مرحبا|function|=>/);
});

describe('an imported file', () => {
  const importing = (name, bytes) =>
    buildProject(
      {...locales, 'main.ts': `export {default} from './${name}';`, [name.split('?')[0]]: bytes},
      {translate: {locale: 'ar'}},
    );
  const declaring = encoding => `<?xml version="1.0" encoding="${encoding}"?>`;

  test('in UTF-8 keeps all but its markers', async () => {
    const {exports} = await importing('a.txt?raw', `\uFEFFa\0b\r\n${M}`);
    expect(exports.default).toBe('\uFEFFa\0b\r\nمرحبا');
  });

  test('is translated if it is UTF-16', async () => {
    const {exports} = await importing('a.txt?raw', Buffer.from(`\uFEFFé ${M}`, 'utf16le'));
    expect(exports.default).toBe('é مرحبا');
  });

  test('keeps its own letters if it names its encoding', async () => {
    const svg = Buffer.from(`${declaring('ISO-8859-1')}<svg>Größe ${M}</svg>`, 'latin1');
    const {exports} = await importing('a.svg', svg);
    expect(await (await fetch(exports.default)).text()).toBe(
      `${declaring('UTF-8')}<svg>Größe مرحبا</svg>`,
    );
  });

  test.each(['', declaring('no-such-page')])(
    'in a code page gets a warning if it names "%s"',
    async declaration => {
      const svg = Buffer.from(`${declaration}<svg>\nGröße ${M}</svg>`, 'latin1');
      const {exports, logs} = await importing('a.svg?raw', svg);
      expect(exports.default).toContain('Größe ');
      expect(logs).toContainEqual(expect.stringMatching(/a\.svg:2: This is not UTF-8.*Save/));
    },
  );
});

test.each([
  ['de', 'ltr', '1.200 TAGE FÜR Ana', 1200],
  ['ar', 'rtl', 'يومان', 2],
])('the runtime knows that it is %s', async (locale, direction, offer, n) => {
  const {exports, code} = await buildProject(
    {
      ...locales,
      'main.ts': `export * from 'motion-backlot/i18n'; export const offer = '<< offer | translate | uppercase >>';`,
    },
    {translate: {locale}},
  );
  expect(exports).toMatchObject({locale, direction, locales: ['ar', 'de', 'en']});
  expect(exports.format(exports.offer, {n, who: 'Ana'})).toBe(offer);
  expect(() => exports.format(exports.offer)).toThrow(
    failure('ERR_MESSAGE', 'Pass every value', '"n"'),
  );
  await expect(exports.setLocale('en')).rejects.toEqual(failure('ERR_LOCALE', 'BACKLOT_LOCALE'));
  expect(code).not.toContain('import.meta.hot');
});

test('a missing key fails the build, with its place', async () => {
  await expect(
    buildProject({...locales, 'main.ts': `\nexport const a = '<< titel | translate >>';`}),
  ).rejects.toMatchObject({
    message: expect.stringMatching(
      /main\.ts:2:19 \(en\): The key "titel" is missing.*nearest key is "title"/,
    ),
    loc: {line: 2, column: 18},
  });
});

test('source maps point at the original columns', async () => {
  const line = `export const pair = ['${M}', Math.random()];`;
  const {code, map} = await buildProject({...locales, 'main.ts': line}, {}, {sourcemap: true});
  const position = {line: 1, column: code.indexOf('Math.random')};
  expect(originalPositionFor(new TraceMap(map), position)).toMatchObject({
    line: 1,
    column: line.indexOf('Math.random'),
  });
});

test('the dev server follows edits, breakage, new files and setLocale', async () => {
  const root = tempFolder({
    ...locales,
    'index.html': `<title>${M}</title><script type="module">alert('<<! title | translate >>')</script>`,
    'main.js': `export default '${M}';`,
  });
  const {get, openPage, server} = await startDevServer({}, {root});
  const {link, received} = await openPage();
  const served = text =>
    vi.waitFor(async () => expect((await get('/main.js')).body).toContain(`'${text}'`), 10_000);
  await served('Hello');
  expect((await get('/')).body).toContain('<title>Hello</title>');
  await vi.waitFor(
    () => expect(server.watcher.getWatched()[join(root, 'locales')]).toHaveLength(3),
    10_000,
  );

  writeFiles(root, {'locales/en.yaml': 'a: 1\n title: ['});
  await vi.waitFor(async () => expect((await get('/main.js')).status).toBe(500), 10_000);
  await vi.waitFor(() =>
    expect(received.find(({type}) => type === 'error').err.loc).toMatchObject({
      file: join(root, 'locales/en.yaml'),
      line: 2,
    }),
  );

  await expect(link.call('locale:set', {locale: 'fr'})).rejects.toEqual(
    failure('ERR_LOCALE', 'ar, de, en'),
  );
  writeFiles(root, {'locales/fr.json': '{"title": "Salut"}'});
  await vi.waitFor(() => link.call('locale:set', {locale: 'fr'}), 10_000);
  await served('Salut');
  expect((await get('/')).body).toContain('<title>Salut</title>');
});
