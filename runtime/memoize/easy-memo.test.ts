import {beforeEach, expect, test} from 'vitest';
import easyMemo, {clear, overrideMaxCacheSize} from './index.js';

beforeEach(() => {
  clear();
  overrideMaxCacheSize(10);
});

// A fresh object for each real call, from a function that is made anew each time.
const run = (deps, ...args) => easyMemo(() => ({}), deps)(...args);

class Secret {
  #value;
  constructor(value) {
    this.#value = value;
  }
  read() {
    return this.#value;
  }
}
class Point {
  constructor(x) {
    this.x = x;
  }
}

function cycle(name) {
  const node = {name};
  return Object.assign(node, {node});
}

const byContent = () => [
  ...[
    null,
    undefined,
    NaN,
    0,
    -0,
    1,
    '1',
    1n,
    true,
    'true',
    ['a,b'],
    ['a', 'b'],
    [['a'], 'b'],
    [],
    {},
    {a: 1},
    {a: '1'},
    {x: 1},
  ],
  ...[
    new Map([[1, 2]]),
    new Map([[1, 3]]),
    new Set([1]),
    [1],
    new Date(0),
    new Date(1),
    /a/,
    /a/g,
    cycle('a'),
    cycle('b'),
  ],
  ...[
    Uint8Array.of(1),
    Int8Array.of(1),
    new URL('https://a.test'),
    new URL('https://b.test'),
    new Point(1),
    new Point(2),
  ],
];

test.each([
  ['arguments', value => run([], value)],
  ['deps', value => run([value])],
])('%s hit by content, and different ones never collide', (_name, call) => {
  overrideMaxCacheSize(100);
  const opaque = [1, 2].flatMap(n => [
    () => n,
    Symbol('s'),
    new Secret(n),
    new WeakMap(),
    Promise.resolve(n),
    new ArrayBuffer(n),
  ]);
  const first = [...byContent(), ...opaque].map(call);
  expect(new Set(first).size).toBe(first.length);
  expect(
    [...byContent(), ...opaque].map(call).filter((result, index) => result !== first[index]),
  ).toEqual([]);
});

test('deps are read at each call, may be left out, and earlier ones are kept', () => {
  const deps = [{size: 1}];
  const memo = easyMemo(() => ({size: deps[0].size}), deps);
  const first = memo();
  deps[0].size = 2;
  expect(memo()).toEqual({size: 2});
  deps[0].size = 1;
  expect(memo()).toBe(first);
  expect(run()).toBe(run([]));
});

test('bound and native functions are told apart, and `this` is kept', () => {
  function scale(n) {
    return this.factor * n;
  }
  const bound = [2, 3].map(factor => scale.bind({factor}));
  expect([...bound, Math.floor, Math.ceil].map(fn => easyMemo(fn, [])(1.5))).toEqual([
    3, 4.5, 1, 2,
  ]);
  expect([2, 3].map(factor => ({factor, scale: easyMemo(scale, [])}).scale(1))).toEqual([2, 3]);
});

test('keeps ten results, none at size 0, and none after clear', () => {
  const results = Array.from({length: 11}, (_, n) => run([], n));
  expect([run([], 1) === results[1], run([], 0) === results[0]]).toEqual([true, false]);
  clear();
  expect(run([], 10)).not.toBe(results[10]);
  overrideMaxCacheSize(0);
  expect(run([])).not.toBe(run([]));
});

test('memory is bounded, and what is in use stays', () => {
  const [idle, busy] = [run(['idle']), run(['busy'])];
  for (let n = 0; n < 1500; n++) [[n], ['busy']].forEach(deps => run(deps));
  expect([run(['idle']) === idle, run(['busy']) === busy]).toEqual([false, true]);
});

test('a rejected promise is dropped', async () => {
  let calls = 0;
  const load = easyMemo(async () => (calls++ ? 'loaded' : Promise.reject(new Error('down'))), []);
  await expect(load()).rejects.toThrow('down');
  expect([await load(), await load(), calls]).toEqual(['loaded', 'loaded', 2]);
});
