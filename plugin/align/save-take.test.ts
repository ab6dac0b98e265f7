import {join} from 'node:path';
import {expect, test} from 'vitest';
import {replaceFiles} from '../files/editable-file.js';
import {narratedKeys} from '../narration/narrated-keys.js';
import {exchanging} from '../testing/exchange.js';
import type {Files} from '../testing/temp-folder.js';
import {dictionariesIn} from '../testing/translate.js';
import {checkTranslations} from '../translate/check.js';
import {currentLines, saveTake} from './save-take.js';
import {lineOf} from './timed-lines.js';

const [ONE, TWO, THREE] = ['First we draw.', 'The circle is red.', 'Goodbye.'];
const GERMAN =
  'narration:\n  firstWeDraw: Erst malen wir.\n  theCircleIsRed: Der Kreis ist rot.\n  goodbye: Tschüss.\n';

function narrating(files: Files = {}) {
  const project = exchanging(files);
  const projects = [join(project.root, 'film.ts')];
  const dictionaries = () => dictionariesIn(project.root, {directory: 'locales'});
  const target = (locale = 'en') => ({
    dictionaries: dictionaries(),
    path: join(project.root, 'film.narration.json'),
    locale,
  });
  return {
    ...project,
    target,
    /** A text in brackets is not spoken. */
    align(texts: string[], keys?: string[]) {
      const lines = texts.map((text, at) =>
        text.startsWith('(')
          ? {text: text.slice(1, -1)}
          : lineOf(text, [{from: 0, to: text.length, start: 2 * at, end: 2 * at + 1.5}], 'en'),
      );
      const saved = saveTake(
        target(),
        {lines, additions: []},
        {group: ['narration'], inUse: new Set(), keys},
      );
      replaceFiles(saved.files);
      return saved;
    },
    check: () =>
      checkTranslations(dictionaries(), [], () => narratedKeys(dictionaries(), projects)).map(
        ({kind, locale, key}) => `${kind} ${locale} ${key}`,
      ),
    exportCsv: () => (project.export('csv', {projects, force: true}), project.read('out/de.csv')),
  };
}

function translated() {
  const project = narrating();
  project.align([ONE, TWO, THREE]);
  project.write({'locales/de.yaml': GERMAN});
  return project;
}

test('the first take makes the dictionary and a file that can be read', () => {
  const project = narrating();
  project.align(['Goodbye.', 'Goodbye.']);
  expect(project.read('locales/en.yaml')).toBe(
    'narration:\n  goodbye: Goodbye.\n  goodbye2: Goodbye.\n',
  );
  expect(project.read('film.narration.json')).toContain(
    '"text": "Goodbye.",\n          "start": 2,\n          "end": 3.5,\n          "words": [["Goodbye", 2, 3.313]]\n',
  );
  expect(project.check()).toEqual([]);
});

test.each([
  [
    'en.yaml',
    '# Top\r\ntitle: Hi\r\nnarration:\r\n  # slowly\r\n  a: First we draw. # a\r\n  # gone\r\n  b: The circle is red.\r\n  c: Goodbye.\r\nend: End\r\n',
    '# Top\r\ntitle: Hi\r\nnarration:\r\n  welcome: Welcome!\r\n  c: Goodbye.\r\n  # slowly\r\n  a: First we draw. # a\r\nend: End\r\n',
  ],
  [
    'en.json',
    '{\n  "narration.a": "First we draw.",\n  "narration.b": "The circle is red.",\n  "narration.c": "Goodbye."\n}',
    '{\n  "narration.welcome": "Welcome!",\n  "narration.c": "Goodbye.",\n  "narration.a": "First we draw."\n}',
  ],
])('lines keep their keys, and %s follows the order of the script', (name, before, after) => {
  const project = narrating({[`locales/${name}`]: before});
  project.align([ONE, TWO, THREE]);
  expect(project.read(`locales/${name}`)).toBe(before);
  expect(project.align(['Welcome!', THREE, ONE])).toMatchObject({
    added: ['narration.welcome'],
    changed: [],
    removed: ['narration.b'],
  });
  expect(project.read(`locales/${name}`)).toBe(after);
});

test("a changed line's translation is stale until it is edited, or the line changes back", () => {
  const project = translated();
  const stale = ['stale de narration.theCircleIsRed'];
  expect(project.align([ONE, 'The circle is blue.', THREE]).stale).toHaveLength(1);
  expect(project.read('locales/de.yaml')).toBe(GERMAN);
  expect(project.check()).toEqual(stale);
  project.align([ONE, TWO, THREE]);
  expect(project.check()).toEqual([]);
  project.align([ONE, 'The circle is green.', THREE]);
  expect(project.check()).toEqual(stale);
  project.write({'locales/de.yaml': GERMAN.replace('rot', 'grün')});
  expect(project.check()).toEqual([]);
});

test.each(['Der Kreis ist rot.', 'Der Kreis ist rot!'])(
  'export offers a stale text again, and importing %j settles it',
  text => {
    const project = translated();
    project.align([ONE, 'The circle is red!', THREE]);
    const csv = project.exportCsv();
    expect(csv).toContain(
      'narration.theCircleIsRed,The circle is red!,,"Narration, line 2 of 3. It is spoken in 1.5 s.\nThe source has changed. It was ""The circle is red."", translated as ""Der Kreis ist rot."".",film.narration.json:15',
    );
    project.import('out/de.csv');
    expect(project.check()).toHaveLength(1);
    project.write({'out/de.csv': csv.replace('red!,,', `red!,${text},`)});
    project.import('out/de.csv');
    expect(project.check()).toEqual([]);
    expect(JSON.parse(project.read('backlot.translations.json'))).toEqual({
      version: 1,
      locales: {de: {'narration.theCircleIsRed': {source: 'The circle is red!', text}}},
    });
  },
);

test('a skipped line keeps its place and its translation for the next take', () => {
  const project = translated();
  project.align([ONE, `(${TWO})`, THREE]);
  expect(project.check()).toEqual([]);
  expect(currentLines(project.target()).map(({text}) => text)).toEqual([ONE, TWO, THREE]);
  expect(currentLines(project.target('de')).map(({text}) => text)).toEqual([
    'Erst malen wir.',
    'Tschüss.',
  ]);
});

test('a line that was edited in the dictionary makes its translations stale, and notes stay', () => {
  const project = translated();
  project.write({
    'locales/en.yaml': project.read('locales/en.yaml').replace('Goodbye.', 'See you.'),
    'film.narration.json': project
      .read('film.narration.json')
      .replace('"start": 0,', '"start": 0, "note": "mine",'),
  });
  const lines = currentLines(project.target());
  project.align(
    lines.map(({text}) => text),
    lines.map(({key}) => key),
  );
  expect(project.check()).toEqual(['stale de narration.goodbye']);
  expect(project.read('film.narration.json')).toContain('"note": "mine"');
});

test("an actor's lines must be translated first", () => {
  const project = translated();
  project.write({'locales/de.yaml': GERMAN.replace(/ +goodbye.*/, '')});
  expect(project.check()).toEqual(['missing de narration.goodbye']);
  expect(() => currentLines(project.target('de'))).toThrow('no text for 1 of the 3 lines');
});

test('import sends captions to align', () => {
  const project = narrating({'locales/en.yaml': 'a: b', 'de.srt': ''});
  expect(() => project.import('de.srt')).toThrow('run "motion-backlot align de.srt"');
});
