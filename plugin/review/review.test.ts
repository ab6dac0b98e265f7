import {readFileSync} from 'node:fs';
import {join} from 'node:path';
import * as v from 'valibot';
import {describe, expect, test} from 'vitest';
import type {Finding} from '../../runtime/findings.js';
import type {Appearance} from '../../runtime/render/review/types.js';
import {tempFolder} from '../testing/temp-folder.js';
import {Dictionaries} from '../translate/dictionaries.js';
import {translateSchema} from '../translate/options.js';
import {Accepted, ACCEPTED_FILE} from './accepted.js';
import {TextKeys} from './text-keys.js';
import {withEntries} from './viewing.js';

const namesOf = (entries: {key: string}[]) => entries.map(({key}) => key).join(' ');

describe('the key of a text', () => {
  const de = {
    'intro.next': 'Weiter',
    'outro.next': 'Weiter',
    street: 'Große Straße',
    offer: '{n, plural, one {Ein Jahr} other {# Jahre}} für {name} (neu)',
    long: 'Ein Satz, der in Stücken gezeigt wird',
    value: '{price}',
    root: 'Kern',
    boat: 'Ein <b>rotes</b> Boot',
    cost: 'Nur <i>{price}</i> heute',
    kind: '(Weiche)',
    file: 'daten.{type}',
    type: 'json',
  };
  const files = {
    'locales/de.json': JSON.stringify(de),
    'locales/en.json': JSON.stringify({
      ...de,
      'outro.next': 'Go on',
      root: 'Root of all',
      only: 'English only',
    }),
  };
  const options = v.parse(translateSchema, {strictDictionary: false});
  const all = [...Object.keys(de), 'only'];
  const keys = (used = all.filter(key => key !== 'intro.next'), locale = 'de') =>
    new TextKeys(new Dictionaries(tempFolder(files), options), locale, all).among(new Set(used));

  test.each([
    ['Weiter', 'outro.next'],
    ['GROSSE\nSTRASSE', 'street'],
    ['\u2067Große Straße\u2069', 'street'],
    ['1.200 Jahre für Bo (neu)', 'offer'],
    ['Ein Jahr für Bo (neu)', 'offer'],
    ['→ Große Straße 5', 'street'],
    ['in Stücken', 'long'],
    ['Kern (Weiche)', 'kind root'],
    ['daten.json', 'file type'],
    ['Ein rotes Boot', 'boat'],
    ['Nur 5 € heute', 'cost'],
    ['Kernobst', ''],
    ['Ein', ''],
    ['12,50 €', ''],
  ])('%j', (text, found) => expect(namesOf(keys().find(text))).toBe(found));

  test('is never one that only another scene uses', () =>
    expect(keys(['root']).find('Große Straße')).toEqual([]));

  test('in code, is a lone word only if the line was translated', () => {
    expect(namesOf(keys().inCode('print("Kern")', false))).toBe('');
    expect(namesOf(keys().inCode('print("Kern")', true))).toBe('root');
    expect(namesOf(keys().inCode('Kernel.start()', true))).toBe('');
    expect(namesOf(keys().inCode('// Große Straße', false))).toBe('street');
  });

  test("is told from its twin by the default locale's text, and the part that grew comes first", () => {
    const shown = (...texts: string[]) =>
      texts.map((text, node) => ({text, node: `${node}`, scene: 'a', source: 'txt'}) as Appearance);
    const usual = withEntries(shown('Go on', 'Root of all (Weiche)'), () => keys(all, 'en'), 30);
    const own = withEntries(shown('Weiter', 'Kern (Weiche)'), () => keys(all), 30, usual);
    expect(own.map(({entries}) => namesOf(entries))).toEqual(['outro.next', 'kind root']);
  });

  test('tells what the fallback gave', () =>
    expect(keys().find('English only')).toMatchObject([{key: 'only', isMissing: true}]));
});

describe('accepted findings', () => {
  const finding: Finding = {
    code: 'UNTRANSLATED',
    message: '…',
    project: 'film',
    locale: 'de',
    scene: 'intro',
    frame: 3,
    key: 'slogan',
    text: 'Café on the go',
  };
  const withFile = (content: string | Buffer) => tempFolder({[ACCEPTED_FILE]: content});
  const entry = {
    code: 'UNTRANSLATED',
    locale: '*',
    text: 'Cafe\u0301 on the go',
    why: 'Our slogan',
  };
  const file = JSON.stringify({version: 1, accepted: [entry]});

  test('hold for one code and text, as any editor saves the file', () => {
    const accepted = new Accepted(withFile(Buffer.from(`\uFEFF${file}\r\n`, 'utf16le')));
    expect(accepted.has(finding)).toBe(true);
    expect(accepted.has({...finding, text: 'Café to go'})).toBe(false);
    expect(accepted.has({...finding, code: 'TEXT_OVERFLOW'})).toBe(false);
  });

  test("keep the user's own fields when more are added", () => {
    const root = withFile(file);
    new Accepted(root).add([{...finding, text: 'More'}]);
    expect(JSON.parse(readFileSync(join(root, ACCEPTED_FILE), 'utf8')).accepted).toEqual([
      entry,
      {code: 'UNTRANSLATED', locale: 'de', key: 'slogan', text: 'More'},
    ]);
  });

  test.each([
    ['{\n"version": 1,\n<<<<<<< HEAD', /line 3 is not valid JSON/],
    ['{"version": 2, "accepted": []}', /version must be 1, or motion-backlot needs an update/],
    ['{"version": 1, "accepted": [{"code": "WARNING"}]}', /accepted\.0\.locale is missing/],
  ])('a file that cannot be used says why: %j', (content, message) =>
    expect(() => new Accepted(withFile(content))).toThrow(message),
  );
});
