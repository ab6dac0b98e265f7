// Files as translators' own tools send them back.
import {expect, test} from 'vitest';
import {exchanging, xliff1, xliff2} from '../testing/exchange.js';
import type {Files} from '../testing/temp-folder.js';
import {row, text, workbook} from '../testing/workbook.js';

const projectWith = (files: Files) =>
  exchanging({'locales/en.yaml': 'a: One\nb: Two {n}\n', ...files});
const unit = (target: string, attributes = '', more = '') =>
  `<trans-unit id="a" ${attributes}><source>One</source>${target}${more}</trans-unit>`;
const textsOf = ({changes}) => changes.map(({locale, text}) => `${locale} ${text}`);

const TWO_LANGUAGES = `<xliff version="1.2">${Object.entries({de: 'Eins', fr: 'Un'})
  .map(
    ([locale, text]) =>
      `<file source-language="en" target-language="${locale}"><body>${unit(`<target>${text}</target>`)}</body></file>`,
  )
  .join('')}</xliff>`;

test('each language of an XLIFF goes to its own dictionary, whatever the file is called', () => {
  const files = {'de.xlf': TWO_LANGUAGES};
  expect(textsOf(projectWith(files).import('de.xlf'))).toEqual(['de Eins', 'fr Un']);
  expect(textsOf(projectWith(files).import('de.xlf', 'fr'))).toEqual(['fr Un']);
  expect(() => projectWith(files).import('de.xlf', 'es')).toThrow('holds de and fr');
});

test('such a file is no dictionary', () => {
  const project = projectWith({
    'locales/de.xlf': TWO_LANGUAGES,
    'returned.xlf': xliff1(unit('<target>1</target>')),
  });
  expect(() => project.import('returned.xlf')).toThrow('holds "de" and "fr"');
});

test.each([
  ['<bpt id="1" ctype="bold">{}</bpt>Zwei<ept id="1">{}</ept> {n}', 'Zwei {n}'],
  ['Zwei <ph id="1">&lt;mq:rxt displaytext="n" val="{n}" /&gt;</ph>', 'Zwei {n}'],
  ['Zwei <ph id="1">&lt;x id="1" equiv-text="{n}" /&gt;</ph>', 'Zwei {n}'],
  ['Zwei<ph id="1">&lt;mq:ch val="&amp;#10;" /&gt;</ph>{n}', 'Zwei\n{n}'],
  [
    '<bpt id="1">&lt;mq:rxt val="&amp;lt;b&amp;gt;"&gt;</bpt>{n}<ept id="1">&lt;/mq:rxt val="&amp;lt;/b&amp;gt;"&gt;</ept>',
    '<b>{n}</b>',
  ],
  ['<bpt id="1">&lt;b&gt;</bpt><ph id="2">{n}</ph><ept id="1">&lt;/b&gt;</ept>', '<b>{n}</b>'],
])('the inline codes in %s stand for their text', (target, expected) => {
  const body = `<trans-unit id="b"><source>Two {n}</source><target>${target}</target></trans-unit>`;
  expect(textsOf(projectWith({'de.xlf': xliff1(body)}).import('de.xlf'))).toEqual([
    `de ${expected}`,
  ]);
});

test('a code that tells no text is not imported as one', () => {
  const project = projectWith({
    'de.xlf': xliff1(unit('<target>Eins<ph id="1">&lt;mq:nt /&gt;</ph></target>')),
  });
  expect(project.import('de.xlf')).toMatchObject({changes: [], problems: [{kind: 'damaged'}]});
});

const TARGET = '<target>Eins</target>';
const inTrados = (conf: string) =>
  xliff1(unit(TARGET, '', `<sdl:seg-defs><sdl:seg id="1" conf="${conf}"/></sdl:seg-defs>`));
const inReview = (approved: string) =>
  xliff1(unit('<target state="needs-review-translation">Eins</target>', `approved="${approved}"`));
const inPoedit = (more: string) =>
  xliff2(
    `<unit id="a"><segment state="translated" ${more}><source>One</source>${TARGET}</segment></unit>`,
  );

test.each([
  ['Poedit', inPoedit('subState="poedit:fuzzy"'), inPoedit('')],
  ['Trados', inTrados('Draft'), inTrados('Translated')],
  ['Trados, in review', inTrados('RejectedTranslation'), inTrados('ApprovedSignOff')],
  [
    'memoQ',
    xliff1(unit(TARGET, 'mq:status="PartiallyEdited"')),
    xliff1(unit(TARGET, 'mq:status="ManuallyConfirmed"')),
  ],
  ['a reviewer', inReview('no'), inReview('yes')],
])('what %s has not finished is taken only when asked for', (_, unfinished, finished) => {
  const project = projectWith({'de.xlf': unfinished});
  expect(project.import('de.xlf')).toMatchObject({changes: [], problems: [{kind: 'fuzzy'}]});
  expect(textsOf(project.import('de.xlf', undefined, true))).toEqual(['de Eins']);
  expect(textsOf(projectWith({'de.xlf': finished}).import('de.xlf'))).toEqual(['de Eins']);

  // As a dictionary, it counts as finished once a text is imported into it.
  const kept = projectWith({'locales/de.xlf': unfinished, 'de.xlf': finished});
  expect([kept.import('de.xlf'), kept.import('de.xlf')]).toMatchObject([
    {unchanged: 0},
    {unchanged: 1},
  ]);
});

test('half a text is never taken', () => {
  const segments =
    '<segment><source>O</source><target>Ei</target></segment><segment><source>ne</source></segment>';
  const project = projectWith({'de.xlf': xliff2(`<unit id="a">${segments}</unit>`)});
  expect(project.import('de.xlf', undefined, true).changes).toEqual([]);
});

test('a workbook is read as its CSV would be', () => {
  const rows = [
    ['For review'],
    ['key', 'source (en)', 'translation (de)'],
    ['a', 'One', 'Eins'],
    ['b', 'Two {n}'],
  ];
  const project = projectWith({
    'texts.xlsx': workbook(rows.map(cells => row(...cells.map(cell => text(cell)))).join('')),
  });
  expect(project.import('texts.xlsx')).toMatchObject({
    changes: [{locale: 'de', text: 'Eins'}],
    empty: 1,
    problems: [],
  });
});

test('a workbook that starts with another sheet says which one is read', () => {
  const project = projectWith({'de.xlsx': workbook(row(text('Notes')))});
  expect(() => project.import('de.xlsx')).toThrow('Put the sheet with the texts first');
});

test('a YAML text that Ruby has marked with ! is read and changed', () => {
  const project = projectWith({
    'locales/de.yaml': "a: ! 'Hinweis: eins'\n",
    'de.xlf': xliff1(unit(TARGET)),
  });
  expect(project.import('de.xlf').changes).toMatchObject([
    {previous: 'Hinweis: eins', text: 'Eins'},
  ]);
  expect(project.import('de.xlf')).toMatchObject({changes: [], unchanged: 1});
});
