import {expect, test} from 'vitest';
import {formatRich} from './format-rich.js';

const b = (content: unknown) => ({b: content});

test.each([
  ['A <b>long</b> way', ['A ', {b: 'long'}, ' way']],
  ['<b>{name}</b>, {name}<space/>!', [{b: 'Ada'}, ', ', 'Ada', ' ', '!']],
  ['<b>Hi <b>{name}</b></b>', [{b: ['Hi ', {b: 'Ada'}]}]],
  ['{n, plural, one {<b>#</b> day} other {<b>#</b> days}} ({n})', [{b: '1,200'}, ' days (1200)']],
  ['<b>{n, number, #,##0.00}</b>', [{b: '1,200.00'}]],
  ["'<'b> {node}", ['<b> ', {node: true}]],
])('%s', (message, children) => {
  expect(formatRich(message, {b, name: 'Ada', n: 1200, node: {node: true}})).toEqual(children);
});

test.each([
  ['<i>a</i>', /Pass every value.*"i"/],
  ['<b>a', /Mend its ICU syntax/],
])('%s is an error', (message, problem) => {
  expect(() => formatRich(message, {b})).toThrow(problem);
});
