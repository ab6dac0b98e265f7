import {expect, test} from 'vitest';
import {mapCssUrls} from './css-urls.js';

test.each([
  ['a {b: url(x.png)}', 'a {b: url("<x.png>")}'],
  [`a {b: URL( 'x (1).png' )}`, 'a {b: url("<x (1).png>")}'],
  [String.raw`a {b: url(x\ \28 1\).png)}`, 'a {b: url("<x (1).png>")}'],
  ['@import"a.css?w=4;7" screen;', '@import url("<a.css?w=4;7>") screen;'],
  ['@import url(a.css);', '@import url("<a.css>");'],
])('%s loads a URL', (css, mapped) => {
  expect(mapCssUrls(css, url => `<${url}>`)).toBe(mapped);
});

test.each([
  '/* url(x.png)\n*/',
  'a {content: "url(x.png)"}',
  'a {fill: url(#shade); b: url("data:,x"); c: url()}',
  '@namespace svg url(http://www.w3.org/2000/svg);',
])('%s loads none', css => {
  expect(mapCssUrls(css, url => `<${url}>`)).toBe(css);
});
