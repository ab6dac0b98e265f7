// Which files are read, which texts are marked, and which children become one message.
import {expect, test} from 'vitest';
import {extractable} from '../testing/extraction.js';
import {looksLikeIdentifier} from './identifiers.js';

const scene = (body: string) => `import {Txt} from '@motion-canvas/2d';\n${body}`;
const showing = (text: string) => scene(`export default <Txt text="${text}" />;`);

const PROJECTS = {
  'src/project.ts': `import a from './scenes/a?scene'; import type {T} from './typed';
    import('./lazy'); import(\`./parts/\${name}.tsx\`); import.meta.glob(['./more/*.tsx', '!./x']);`,
  'src/scenes/a.tsx': `export * from '../shared';${showing('Scene')}`,
  'src/shared.tsx': showing('Shared'),
  'src/lazy.tsx': showing('Lazy'),
  'src/parts/one.tsx': showing('Computed'),
  'src/more/two.tsx': showing('Globbed'),
  'src/typed.tsx': showing('Typed'),
  'src/other.ts': `import b from './scenes/b?scene';`,
  'src/scenes/b.tsx': showing('Other'),
  'src/draft.tsx': '<Txt>Not closed',
};

test("follows the config's projects, and names the files that it skips", async () => {
  const project = extractable(PROJECTS);
  const {texts, unlisted, errors} = await project.extract(['src/project']);
  expect(texts.map(({text}) => text)).toEqual(['Lazy', 'Globbed', 'Computed', 'Scene', 'Shared']);
  expect([unlisted, errors]).toEqual([['src/scenes/b.tsx', 'src/typed.tsx'], []]);
  expect(project.read('src/scenes/b.tsx')).toBe(PROJECTS['src/scenes/b.tsx']);

  const named = await project.extract(['src/project.ts'], ['src', 'src/typed.tsx']);
  expect(named.texts).toMatchObject([{text: 'Typed'}]);
  const both = await project.extract(['src/project.ts', 'src/other.ts']);
  expect(both.texts).toMatchObject([{text: 'Other'}]);
});

test('a file of a project that does not parse is an error', async () => {
  const project = extractable({...PROJECTS, 'src/shared.tsx': '<Txt>'});
  expect((await project.extract(['src/project.ts'])).errors).toMatchObject([
    {file: 'src/shared.tsx'},
  ]);
});

test('an identifier is told from a word', () => {
  const identifiers =
    'isMoving GameObject max_speed MAX_SIZE main.rs Player.controller src/a.test.ts log.{ending} .gitignore vec3 run() std::vec --force yaml';
  expect(identifiers.split(' ').filter(text => !looksLikeIdentifier(text))).toEqual([]);
  const words = [
    'Idle',
    'GAME',
    'out',
    'e.g.',
    'p.m.',
    'Ph.D',
    'Done.',
    'Wait...',
    'and/or',
    'Just-in-time',
    '1st',
    '3D',
    '2.5x',
    '{n}GB',
    'Größe',
    'Open main.rs',
    '___',
  ];
  expect(words.filter(looksLikeIdentifier)).toEqual([]);
});

test.each([
  ['en.yaml', '', true],
  ['app_en.arb', '{}', true],
  ['en.po', '', true],
  ['en.xlf', '', true],
  ['en.json', '{}', false],
])('an identifier that is not spoken is marked in %s', async (name, text, hasPlace) => {
  const project = extractable(
    {
      [`locales/${name}`]: text,
      'a.tsx': scene(`import {say} from 'motion-backlot/scene';
      <Txt text="camera.gd" />; <Txt text="Hello" />; say('YouTube');`),
    },
    {defaultLocale: 'en'},
  );
  const {texts} = await project.extract();
  const dictionaries = project.dictionaries();
  expect(texts.map(({doNotTranslate}) => !!doNotTranslate)).toEqual([hasPlace, false, false]);
  expect(texts.map(({key}) => dictionaries.isUntranslatable(key))).toEqual([
    hasPlace,
    false,
    false,
  ]);
});

test('a text that joins a marked group is reported as marked', async () => {
  const project = extractable({
    'locales/en.yaml': '# do not translate\na:\n  old: Old',
    'locales/de.yaml': '',
    'a.tsx': showing('Hello'),
  });
  expect(await project.extract()).toMatchObject({
    texts: [{doNotTranslate: true}],
    untranslated: [],
  });
});

test.each([
  [
    'A <Txt.b>b</Txt.b> and <Txt.b>c <Txt.i>d</Txt.i></Txt.b> way',
    ['A <b>b</b> and <b2>c <i>d</i></b2> way'],
  ],
  ['Hello {user.name}, <Txt.b text="Go on" />', ['Hello {name}, {b}', 'Go on']],
  ["Press{' '}\n<Txt.b>Start</Txt.b>", ['Press<space/><b>Start</b>']],
  ["<Txt.b>Red</Txt.b><Txt.i>{' boat'}</Txt.i>", ['<b>Red</b><i> boat</i>']],
  ["l'<Txt.b>eau</Txt.b> &lt;b&gt;", ["l''<b>eau</b> '<'b>"]],
  // One message would lose the comment, or could not hold the yield.
  ['One {/* why */} <Txt.b>two</Txt.b>', ['One', 'two']],
  ['One <Txt.b fill={yield a}>two</Txt.b>', ['One', 'two']],
  ['One <Txt.b fill={random()}>two</Txt.b>{random()}', ['One', 'two']],
])('<Txt>%s</Txt> gives %j', async (children, expected) => {
  const project = extractable({'a.tsx': scene(`function* a() { <Txt>${children}</Txt> }`)});
  expect((await project.extract()).texts.map(({text}) => text)).toEqual(expected);
  expect(await project.extract()).toMatchObject({files: [], left: [], errors: []});
});

test('the texts of a layout stay apart', async () => {
  const project = extractable({
    'a.tsx': `import {Layout, Txt} from '@motion-canvas/2d';
      <Layout><Txt>One</Txt><Txt>Two</Txt></Layout>; <><Txt>Three</Txt><Txt>Four</Txt></>`,
  });
  expect((await project.extract()).texts).toHaveLength(4);
});
