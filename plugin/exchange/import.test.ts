import {readdirSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import {exchanging, xliff1, xliff2} from '../testing/exchange.js';
import type {Files} from '../testing/temp-folder.js';

const en = {'locales/en.yaml': 'a: One\nb: Two {n}\nc: Three\n'};
const csv = (...rows: string[]) => ['\uFEFFkey,source,translation', ...rows].join('\r\n');
const latin1 = (text: string) => Buffer.from(text, 'latin1');

function importing(files: Files, name = 'de.csv') {
  const project = exchanging({...en, ...files});
  const result = project.import(name);
  const problems = result.problems.map(({kind, key, line}) => `${line} ${kind} ${key}`);
  return {...project, ...result, problems};
}

test('keeps order and comments, and a second run changes nothing', () => {
  const project = importing({
    'locales/de.yaml': '# Top\nc: "alt" # why\n\n# Next\na: Eins\n',
    'de.csv': csv('a,One,Eins', 'b,Two {n},{n} zwei', 'c,Three,Drei'),
  });
  expect(project.read('locales/de.yaml')).toBe(
    `# Top\nc: "Drei" # why\n\n# Next\na: Eins\nb: '{n} zwei'\n`,
  );
  expect(project.import('de.csv')).toMatchObject({changes: [], files: [], unchanged: 3});
});

test('takes the good entries, and reports the others', () => {
  const {problems, read} = importing({
    'locales/en.yaml': 'a: One\nb: Two {n}\nc: Three\nd: x\ne: x\nf: x {n}\ng: x\nh: ""',
    'de.csv': csv(
      'a,Once,Einst',
      'b,Two {n},{m}',
      'c,Three,Drei',
      'c,Three,Drei',
      'z,x,y',
      'd,x,y',
      'd,x,z',
      'e,x,#NAME?',
      'f,x {n},{n',
      'g,x, ',
      'h,,',
    ),
  });
  expect(problems).toEqual([
    '2 stale a',
    '3 placeholders b',
    '6 unknown z',
    '7 duplicate d',
    '8 duplicate d',
    '9 damaged e',
    '10 placeholders f',
  ]);
  expect(read('locales/de.yaml')).toBe("c: Drei\nh: ''\n");
});

test.each([
  ['de.po', 'msgid "a"\nmsgstr ""\n#, fuzzy\nmsgid "c"\nmsgstr "y"'],
  ...['new', 'needs-translation', 'needs-review-l10n'].map(state => [
    'de.xlf',
    xliff1(`<trans-unit id="a"><source>One</source><target state="final"/></trans-unit>
      <trans-unit id="c"><source>Three</source><target state="${state}">y</target></trans-unit>`),
  ]),
  [
    'de.xlf',
    xliff2(`<unit id="a"><segment><source>One</source></segment></unit>
      <unit id="c"><segment state="initial"><source>Three</source><target>y</target></segment></unit>`),
  ],
])('case %#: empty and fuzzy entries of %s replace nothing', (name, file) => {
  const project = exchanging({...en, 'locales/de.yaml': 'a: x\nc: x', [name!]: file!});
  expect(project.import(name!)).toMatchObject({
    files: [],
    empty: 1,
    problems: [{kind: 'fuzzy', key: 'c', warning: true}],
  });
});

test.each<[string, string | Buffer]>([
  ['semicolons in Windows-1252', latin1("key;source (en);translation (de)\r\na;'= x ;'= ä, \r\n")],
  ['Unicode text', Buffer.from('\uFEFFkey\tsource\ttarget\r\na\t\'= x \t"\'= ä, "\r\n', 'utf16le')],
  ['full-width brackets and a remark', 'key,translation（de）\nSee my mail\na,"= ä, "'],
  ['no apostrophes', 'key,source,translation\na,= x ,"= ä, "'],
  [
    'a title and more columns',
    'Video;;;\n;;;\nTranslation notes;Translation;Key;Source\nok;= ä, ;a;= x\n',
  ],
])('a spreadsheet saved with %s', (_, file) => {
  const {changes, problems} = importing({'locales/en.yaml': 'a: "= x "', 'de.csv': file});
  expect([changes, problems]).toMatchObject([[{text: '= ä, '}], []]);
});

test('letters that a code page has lost are never taken', () => {
  const {problems, changes, unchanged} = importing(
    {
      'locales/en.yaml': 'a: One\nb: Go →\nc: Three\nd: Four\ne: What',
      'locales/pl.yaml': 'a: Już',
      'pl.csv': latin1(
        'key,source,translation\na,One,Ju?\nb,Go ?,Start ?\nc,Three,???\nd,Four,Mi?y\ne,What,Có?',
      ),
    },
    'pl.csv',
  );
  expect(problems).toEqual(['3 damaged b', '4 damaged c', '5 damaged d']);
  expect([unchanged, changes]).toMatchObject([1, [{text: 'Có?'}]]);
});

test.each<[string, string, string, string]>([
  ['en.json', '{"a": "Hi {n}"}', 'pt-BR.json', '{\n  "a": "Oi {n}"\n}\n'],
  ['en.yml', 'en:\n  a: Hi %{n}', 'pt-BR.yml', 'pt-BR:\n  a: Oi %{n}\n'],
  ['en/common.json', '{"a": "Hi {{n}}"}', 'pt-BR/common.json', '{\n  "a": "Oi {{n}}"\n}\n'],
  ['messages.en.yaml', 'a: Hi %n%', 'messages.pt_BR.yaml', 'a: Oi %n%\n'],
  ['app_en.arb', '{"a": "Hi {n}"}', 'app_pt_BR.arb', '{\n  "a": "Oi {n}"\n}\n'],
  [
    'en/messages.json',
    '{"a": {"message": "Hi {n}"}}',
    'pt_BR/messages.json',
    '"message": "Oi {n}"',
  ],
  [
    'en.po',
    'msgid "a"\nmsgstr "Hi {n}"',
    'pt-BR.po',
    'msgctxt "a"\nmsgid "Hi {n}"\nmsgstr "Oi {n}"\n',
  ],
  [
    'en.xlf',
    xliff1('<trans-unit id="a"><source>Hi {n}</source></trans-unit>'),
    'pt-BR.xlf',
    '>Oi {n}</target>\n      </trans-unit>\n    </body>',
  ],
])('a new dictionary takes after %s', (name, source, created, expected) => {
  const project = exchanging({[`locales/${name}`]: source, 'pt_BR.csv': csv('a,Hi {n},Oi {n}')});
  project.import('pt_BR.csv');
  expect(project.read(`locales/${created}`)).toContain(expected);
  expect(project.import('pt_BR.csv').unchanged).toBe(1);
});

const returned = {'de.csv': csv('a,One,Eins €', 'c,Three,Drei')};

test('into a PO dictionary', () => {
  const po = (charset: string, middle: string) =>
    `msgid ""\nmsgstr ""\n"Content-Type: text/plain; charset=${charset}\\n"\n\n# Grüße\n${middle}\n\n#~ msgid "z"\n#~ msgstr "z"\n`.replaceAll(
      '\n',
      '\r\n',
    );
  const {read} = importing({
    ...returned,
    'locales/de.po': latin1(
      po('ISO-8859-1', '#, fuzzy, no-wrap\n#| msgid "x"\nmsgid "a"\nmsgstr ""\n"alt"'),
    ),
  });
  expect(read('locales/de.po')).toBe(
    po('UTF-8', '#, no-wrap\nmsgid "a"\nmsgstr "Eins €"\n\nmsgid "c"\nmsgstr "Drei"'),
  );
});

test('into an XLIFF 1.2 dictionary', () => {
  const {read} = importing({
    ...returned,
    'locales/de.xlf': xliff1(`<!-- Top -->
<trans-unit id="c" resname="a" approved="yes">
  <source>Once</source>
  <seg-source><mrk mtype="seg" mid="1">Once</mrk></seg-source>
  <target xml:lang="de" state='new'/>
  <note>Why</note>
</trans-unit>`).replace('id="c"', 'id="1"'),
  });
  expect(read('locales/de.xlf')).toBe(
    xliff1(`<!-- Top -->
<trans-unit id="1" resname="a">
  <source>One</source>
  <target xml:lang="de" state="translated">Eins €</target>
  <note>Why</note>
</trans-unit>
<trans-unit id="c" resname="c" xml:space="preserve">
  <source>Three</source>
  <target state="translated">Drei</target>
</trans-unit>`),
  );
});

test('into an XLIFF 2.0 dictionary', () => {
  const {read} = importing({
    ...returned,
    'locales/de.xlf': xliff2(`<unit id="a">
  <notes><note>Why</note></notes>
  <segment state="initial"><source>On</source></segment>
  <segment><source>e</source><target>s</target></segment>
</unit>`),
  });
  expect(read('locales/de.xlf')).toBe(
    xliff2(`<unit id="a">
  <notes><note>Why</note></notes>
  <segment state="translated"><source>One</source><target>Eins €</target></segment>
</unit>
<unit id="c" name="c" xml:space="preserve">
  <segment state="translated">
    <source>Three</source>
    <target>Drei</target>
  </segment>
</unit>`),
  );
});

test("another program's PO file is left alone", () => {
  const theirs = 'msgid "Open"\nmsgstr "Öffnen"';
  expect(importing({...returned, 'locales/de.po': theirs}).files).toMatchObject([
    {name: 'locales/de.yaml'},
  ]);
});

test.each([
  ['back (1).xlf', 'fr', 'fr'],
  ['en.xlf', 'fr', 'fr'],
  ['de.xlf', 'de-DE', 'de'],
  ['pt-BR.xlf', 'pt', 'pt-BR'],
  ['video_de.xlf', '', 'de'],
  ['fr/back.xlf', '', 'fr'],
  ['fr.xlf', 'de', /named for "fr", but says that it holds "de"/],
  ['back.xlf', 'de-DE', /may be a new locale/],
  ['en.xlf', '', /does not say/],
])('the locale of %s, which says "%s"', (name, language, expected) => {
  const project = exchanging({
    ...en,
    'locales/de.yaml': '',
    [name]: xliff1(
      '<trans-unit id="a"><source>One</source><target>x</target></trans-unit>',
      `target-language="${language}"`,
    ),
  });
  if (expected instanceof RegExp) expect(() => project.import(name)).toThrow(expected);
  else expect(project.import(name).changes).toMatchObject([{locale: expected}]);
  expect(project.import(name, 'it').changes).toMatchObject([{locale: 'it'}]);
});

test.each<[Files, string]>([
  [{'fr.po': 'msgid "a"\nmsgstr "cut'}, 'fr.po:2'],
  [{'fr.po': ''}, 'fr.po has no entries'],
  [{'fr.csv': 'a,b\n1,2'}, 'fr.csv:1: There is no header'],
  [{'fr.ods': 'PK'}, 'as .xlsx or "CSV UTF-8"'],
  [{'fr.csv': csv('a,One,Un'), 'locales/fr.yaml': 'a:\n  b: x'}, '"a" cannot be set'],
])('case %#: one bad file, and nothing is written', (files, message) => {
  const project = exchanging({...en, ...returned, ...files});
  expect(() => project.import(['de.csv', Object.keys(files)[0]!])).toThrow(message);
  expect(readdirSync(join(project.root, 'locales'))).not.toContain('de.yaml');
});
