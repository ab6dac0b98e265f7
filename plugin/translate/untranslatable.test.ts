import {join} from 'node:path';
import {expect, test} from 'vitest';
import {buildProject} from '../testing/build.js';
import {exchanging} from '../testing/exchange.js';
import {tempFolder} from '../testing/temp-folder.js';
import {dictionariesIn, translating} from '../testing/translate.js';
import {checkTranslations} from './check.js';

const EN = `title: Hello
# do not translate
file: camera.gd
brand: Acme # Do not translate: it is our name
# Do not translate the word Acme
slogan: Acme for all
base: &base {a: One}
# Shown as code
# DO NOT TRANSLATE.
code:
  flag: isMoving
  deep: {list: [x]}
  shared: *base
last: '# do not translate'
`;
const MARKED = ['file', 'brand', 'code.flag', 'code.deep.list.0', 'code.shared.a'];
const FILES = {
  'locales/en.yaml': EN,
  'locales/de.yaml': 'title: Hallo\nbrand: Akme',
  'main.ts': `export default '${['title', 'file', 'brand', 'code.flag'].map(key => `<< ${key} | translate >>`).join()}';`,
};
const open = files => dictionariesIn(tempFolder(files), {directory: 'locales'});

test('a comment marks a key, or all the keys of a group', () => {
  const dictionaries = open({
    'locales/en.yaml': EN,
    'locales/de.yaml': 'title: a # do not translate',
  });
  const keys = [...MARKED, 'title', 'slogan', 'base.a', 'last', 'code', 'unknown'];
  expect(keys.filter(key => dictionaries.isUntranslatable(key))).toEqual(MARKED);
});

test.each([
  ['en.yaml', 'b: B\r\n# do not translate\r\na: A\r\n'],
  ['en.yml', 'en:\n  b: B\n  a: A # do not translate'],
  ['en.json', '{\n"b": "B",\n// do not translate\n"a": "A"}'],
  ['app_en.arb', '{"a": "A", "@a": {"description": "Do not translate"}, "b": "B"}'],
  ['en.po', '#. do not translate\nmsgid "a"\nmsgstr "A"\n\nmsgid "b"\nmsgstr "B"\n'],
])('%s can have the mark', (name, text) => {
  const dictionaries = open({[`locales/${name}`]: text});
  expect(['a', 'b'].map(key => dictionaries.isUntranslatable(key))).toEqual([true, false]);
});

test('a strict build takes a marked text from the default dictionary, unless the locale has its own', async () => {
  const {exports} = await buildProject(FILES, {translate: {locale: 'de'}});
  expect(exports.default).toBe('Hallo,camera.gd,Akme,isMoving');
});

test('the pseudo-locale leaves it alone, and other keys and locales are still missing', () => {
  const translate = translating({'en.yaml': EN, 'de.yaml': 'title: Hallo'});
  expect(translate('<< file | translate >> << title | translate >>', {locale: 'en-XA'})).toMatch(
    /^camera\.gd \[Ĥ/,
  );
  expect(() => translate('<< slogan | translate >>', {locale: 'de'})).toThrow('is missing');
  expect(() => translate('<< file | translate >>', {locale: 'fr'})).toThrow('no dictionary');
});

test('check does not miss it', () => {
  const dictionaries = open({...FILES, 'locales/de.yaml': 'brand: Akme'});
  const findings = checkTranslations(dictionaries, [join(dictionaries.root, 'main.ts')]);
  expect(findings.filter(({kind}) => kind === 'missing')).toMatchObject([{key: 'title'}]);
});

test.each(['xliff', 'po', 'csv'] as const)('%s leaves it out', format => {
  const project = exchanging(FILES);
  const [{file, texts, untranslated}] = project.export(format);
  expect([texts, untranslated]).toEqual([4, 3]);
  expect(project.read(file)).toContain('Acme for all');
  expect(project.read(file)).not.toMatch(/camera|isMoving|Akme/);
});
