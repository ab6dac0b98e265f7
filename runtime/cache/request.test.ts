import {expect, test} from 'vitest';
import {generateCacheKey} from './identity.js';
import {digestBody, identify, parseCall, toRequest} from './request.js';
import {toWanted} from './validate.js';

const url = 'https://cdn.test/a';
const post = (body, more) => ({fetchOptions: {method: 'POST', body, ...more}});

function form(text) {
  const data = new FormData();
  data.set('text', 'hi');
  data.set('voice', new File([text], 'voice.wav'));
  return data;
}

async function idOf(input, options = {}) {
  const call = parseCall(input, options);
  return identify(call, await digestBody(call, toRequest(call))).id;
}

test('generates the keys of motion-canvas-cache', () => {
  expect(generateCacheKey('http://127.0.0.1:9911/a.png')).toBe('4aa4dd0f');
  expect(generateCacheKey('')).toBe('0000002d');
  expect(generateCacheKey('t=Aa', ['x'])).toBe(generateCacheKey('t=BB', ['x']));
});

test('calls in one group are one asset, and groups never meet', async () => {
  const groups = [
    [
      [url],
      [new URL(url)],
      [new Request(url, {headers: {authorization: 'secret'}})],
      ['https://me:pw@CDN.test:443/a#part'],
      [`${url}?X-Amz-Date=1&sig=2`, {ignoreParams: ['X-Amz-*', 'sig']}],
    ],
    [[`${url}?signal=1&sig=2`, {ignoreParams: ['sig']}], [`${url}?signal=1`]],
    [[`${url}?t=Aa`]],
    [[`${url}?t=BB`]],
    [[url, {cacheKeyOptions: ['a-b']}]],
    [[url, {cacheKeyOptions: ['a', 'b']}]],
    [[url, {fetchOptions: {headers: {range: 'bytes=0-9'}}}]],
    [[url, post()], [new Request(url, {method: 'POST'})], [url, post('')]],
    [
      [url, post('a=1')],
      [url, post(new URLSearchParams({a: '1'}))],
      [url, post(new Blob(['a=1']))],
      [url, post(new TextEncoder().encode('xa=1').subarray(1))],
      [url, post(new Blob(['a=1']).stream())],
      [new Request(url, {method: 'POST', body: 'a=1'})],
    ],
    [[url, post('a=1', {method: 'PUT'})]],
    [[new Request(url, {method: 'POST', body: 'a=2'})]],
    [
      [url, post(form('one'))],
      [url, post(form('one'))],
      [new Request(url, {method: 'POST', body: form('one')})],
    ],
    [[url, post(form('two'))]],
    [
      [url, {cacheKey: url}],
      ['https://other.test/', {cacheKey: url, ...post('x')}],
    ],
  ];
  const ids = await Promise.all(groups.map(group => Promise.all(group.map(call => idOf(...call)))));
  expect(ids.map(group => new Set(group).size)).toEqual(groups.map(() => 1));
  expect(new Set(ids.flat()).size).toBe(groups.length);
});

test('a form keeps its boundary, and a Request can be used again', async () => {
  const request = new Request(url, {method: 'POST', body: form('one')});
  for (const call of [
    parseCall(request, {}),
    parseCall(request, {}),
    parseCall(url, post(form('one'))),
  ]) {
    const {init} = await toRequest(call);
    expect((await new Response(init.body, init).formData()).get('text')).toBe('hi');
  }
});

test.each([undefined, null, '', 42, 'file:///a', 'http://'])('%j is not a URL to cache', input => {
  expect(() => parseCall(input, {})).toThrow(expect.objectContaining({code: 'ERR_INVALID_INPUT'}));
});

test.each([{maxAge: -1}, {maxAge: NaN}, {timeout: 0}, {metadata: {n: 1n}}])(
  '%o is an error that names the option',
  options => {
    expect(() => toWanted(identify(parseCall(url, {})), options)).toThrow(
      `${url}: ${Object.keys(options)[0]} must`,
    );
  },
);

test('a body is taken as it was at the call', async () => {
  for (const body of [form('one'), new URLSearchParams({text: 'hi'})]) {
    const before = await idOf(url, post(body));
    const [id, request] = [idOf(url, post(body)), toRequest(parseCall(url, post(body)))];
    body.set('text', 'changed');
    const {init} = await request;
    expect([await id, (await new Response(init.body, init).formData()).get('text')]).toEqual([
      before,
      'hi',
    ]);
    expect(await idOf(url, post(body))).not.toBe(before);
  }
});

test.each([
  ['htps://me:secret@cdn.test/a?key=secret', {}],
  [url, {fetchOptions: {headers: {key: 'secret\n.'}}}],
])('a malformed call gets a code and no secret: %s', (input, options) => {
  expect(() => parseCall(input, options)).toThrow(
    expect.objectContaining({
      code: 'ERR_INVALID_INPUT',
      message: expect.not.stringContaining('secret'),
    }),
  );
});
