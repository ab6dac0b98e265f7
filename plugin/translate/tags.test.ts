import {expect, test} from 'vitest';
import {comparePlaceholders} from './check.js';
import {patternOf} from './icu.js';
import {pseudoLocalize} from './pseudo.js';
import {BUILT_IN_TRANSFORMS} from './transforms.js';

const MODEL = 'A<space/><span>red</span> boat for {name}';

test.each([
  ['{name} a un bateau <span>rouge</span>', undefined],
  ['{name} a un bateau rouge', 'has {name}, but en has <span> {name}'],
  ['{name} a un <span>bateau', 'has {name}, but en has <span> {name}'],
  ["{name}: l'<span>eau</span>", 'has {name}, but en has <span> {name}'],
  ['{name} {span}', 'has {name} {span}, but en has <span> {name}'],
])('a translation keeps its tags: %s', (text, problem) => {
  expect(comparePlaceholders(text, MODEL, 'en')).toBe(problem);
});

test('a translation may add markup to a text that has none', () => {
  expect(comparePlaceholders('1<sup>er</sup>', '1st')).toBeUndefined();
  expect(comparePlaceholders('a </b', 'a </b')).toBeUndefined();
});

test('transforms and the pseudo-locale leave tags alone', () => {
  expect(BUILT_IN_TRANSFORMS.get('uppercase')!(MODEL, 'en')).toBe(
    'A<space/><span>RED</span> BOAT FOR {name}',
  );
  expect(pseudoLocalize(MODEL)).toMatch(/^\[Á<space\/><span>ř+é+ď+<\/span> .* \{name\}\]$/);
});

test('a text on screen is matched with or without its tags', () => {
  expect('A red boat for Ada').toMatch(patternOf(MODEL, text => text)!);
  expect('<b>a</b>').toMatch(patternOf('<b>a</b>', text => text)!);
});
