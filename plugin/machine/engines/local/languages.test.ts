import {expect, test} from 'vitest';
import {chooseLanguageToken, isOtherLanguage, languageOf} from './languages.js';

const TOKENS =
  'yue_Hant cmn cmn_Hans cmn_Hant pt pt_BR pt_PT nob jpn_Latn jpn ara srp_Cyrl srp_Latn x'
    .split(' ')
    .map(code => `>>${code}<<`);

test.each([
  ['zh', '>>cmn_Hans<<'],
  ['zh-TW', '>>cmn_Hant<<'],
  ['pt-PT', '>>pt_PT<<'],
  ['nb', '>>nob<<'],
  ['ja', '>>jpn<<'],
  ['ar-EG', '>>ara<<'],
  ['sr-Latn', '>>srp_Latn<<'],
  ['ko', undefined],
])('%s has the token %s', (locale, token) => {
  expect(chooseLanguageToken(TOKENS, locale)).toBe(token);
});

test('a model is named by the language alone', () => {
  expect(['de-CH', 'nb', 'zh-Hant'].map(languageOf)).toEqual(['de', 'no', 'zh']);
});

test('only a language that is surely another rules a model out', () => {
  const stated = ['es', 'spa', 'de', 'deu', 'gem', 'de+nl', undefined];
  expect(stated.filter(code => isOtherLanguage(code, 'de'))).toEqual(['es', 'spa']);
});
