import fc from 'fast-check';
import {expect, onTestFinished, test, vi} from 'vitest';
import {memoize} from './index.js';

test('any calls behave like a plain least-recently-used list', () => {
  const args = fc.array(fc.constantFrom(0, -0, NaN, '0', undefined, {}, {}), {maxLength: 3});
  const steps = fc.array(
    fc.tuple(fc.constantFrom('call', 'call', 'call', 'call', 'has', 'delete', 'clear'), args),
    {maxLength: 80, size: 'max'},
  );
  fc.assert(
    fc.property(fc.nat(6), steps, (maxSize, steps) => {
      let calls = 0;
      const memo = memoize(() => ++calls, {maxSize});
      let model = [];
      for (const [action, args] of steps) {
        const known = model.find(
          entry =>
            entry.args.length === args.length &&
            entry.args.every((arg, i) => Object.is(arg, args[i])),
        );
        const others = model.filter(entry => entry !== known);
        if (action === 'call') {
          const value = known?.value ?? calls + 1;
          expect(memo(...args)).toBe(value);
          model = [{args, value}, ...others].slice(0, maxSize);
        } else {
          expect(memo[action](...args)).toBe(action === 'clear' ? undefined : !!known);
          model = {has: model, delete: others, clear: []}[action];
        }
      }
    }),
    {seed: 6, numRuns: 300},
  );
});

test('keeps `this`, and does not mix results between objects', () => {
  const scale = memoize(function (n) {
    return this.factor * n;
  });
  expect([2, 3].map(factor => ({factor, scale}).scale(5))).toEqual([10, 15]);
  expect([scale.has(5), scale.delete(5), scale.has(5)]).toEqual([true, true, false]);
});

test('key stands for the arguments, and maxAge ends a result', () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const load = memoize(user => ({...user}), {key: user => user.id, maxAge: 100});
  const first = load({id: 1});
  vi.advanceTimersByTime(99);
  expect(load({id: 1})).toBe(first);
  vi.advanceTimersByTime(1);
  expect([load.has({id: 1}), load({id: 1}) === first]).toEqual([false, false]);
});

test('shares a pending promise, and drops a rejected one but not its successor', async () => {
  const rejecters = [];
  const load = memoize(() => new Promise((_, reject) => rejecters.push(reject)));
  const first = load();
  expect(load()).toBe(first);
  load.clear();
  const second = load();
  rejecters[0](new Error());
  await first.catch(() => {});
  expect(load()).toBe(second);
  rejecters[1](new Error());
  await second.catch(() => {});
  expect(load.has()).toBe(false);
});

test('recursion works past the size limit, and a throw is not remembered', () => {
  const fibonacci = memoize(
    n => (n < 0 ? JSON.parse('') : n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2)),
    {maxSize: 3},
  );
  expect(fibonacci(70)).toBe(190392490709135);
  expect(() => fibonacci(-1)).toThrow();
  expect(fibonacci.has(-1)).toBe(false);
  expect(() => memoize(() => 0, {maxSize: -1})).toThrow('maxSize');
});
