import {expect, test} from 'vitest';
import {testContext} from '../../testing/context.js';
import {tempFolder, writeFiles} from '../../testing/temp-folder.js';

const theirs = 'msgid "Open"\nmsgstr "Ouvrir"\n\nmsgid "Tit"\nmsgstr "Mésange"';
const ours = 'msgid "title"\nmsgstr "Titel"';
const scene = {'src/a.ts': 'open("<< title | translate >>")'};
const dictionariesOf = (files, translate = {}) =>
  testContext({translate}, tempFolder(files)).dictionaries;

test.each([
  ['alone', {}, [], 'en'],
  ['beside a dictionary', {...scene, 'locales/en.yaml': 'title: Title'}, ['en'], 'en'],
  ['beside our own PO file', {...scene, 'locales/de.po': ours}, ['de'], 'de'],
  [
    'beside another tool’s JSON',
    {...scene, 'locales/de.po': ours, 'locales/de_CH.arb': '{"b": "c"}'},
    ['de', 'de-CH'],
    'de',
  ],
])('another program’s PO and XLIFF files are no locales: %s', (_, files, locales, locale) => {
  const dictionaries = dictionariesOf({
    ...files,
    'locales/fr.po': theirs,
    'locales/it.xlf':
      '<xliff version="1.2"><file><body><trans-unit id="ok"><source>OK</source></trans-unit></body></file></xliff>',
  });
  expect(dictionaries).toMatchObject({locales, locale});
  expect(() => dictionaries.choose('fr')).toThrow("locales/fr.po has none of this project's keys");
});

test('a file counts once a marker uses it, or an option names its locale', () => {
  const dictionaries = dictionariesOf({'locales/de.po': ours});
  expect(dictionaries.locales).toEqual([]);
  const root = dictionaries.root;
  writeFiles(root, scene);
  dictionaries.noticeMarkers([' title | translate ']);
  expect(dictionaries.locales).toEqual(['de']);
  expect(dictionariesOf({'locales/fr.po': theirs}, {defaultLocale: 'fr'}).locales).toEqual(['fr']);
});
