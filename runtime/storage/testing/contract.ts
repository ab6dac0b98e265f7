import type {Storage} from '../types.js';

/**
 * What every storage must do, as pairs of actual and expected. It imports nothing, so that the
 * browser tests can run it against the real `localStorage`.
 */
export function contract(storage: Storage): Record<string, [unknown, unknown]> {
  const state = (key: string) => [storage.get(key), storage.has(key), storage.getRecordSize(key)];
  const after = (key: string, ...values: unknown[]) => (
    values.forEach(value => storage.set(key, value)),
    state(key)
  );
  const object = {a: 'b'};
  const names = ['constructor', 'hasOwnProperty', '__proto__', 'length', 'getItem', ''];
  return {
    missing: [['none', ...names].map(state), Array(7).fill([null, false, 0])],
    stored: [after('key', object), [{a: 'b'}, true, 24]],
    copied: [((object.a = 'x'), (storage.get('key').a = 'y'), storage.get('key')), {a: 'b'}],
    asJson: [after('date', [new Date(0), NaN])[0], ['1970-01-01T00:00:00.000Z', null]],
    falsy: [
      [0, '', false, null].map(value => after('f', value)),
      [
        [0, true, 4],
        ['', true, 6],
        [false, true, 12],
        [null, true, 10],
      ],
    ],
    undefinedDeletes: [after('gone', 1, undefined), [null, false, 0]],
    deleted: [(storage.set('gone', 1), storage.delete('gone'), state('gone')), [null, false, 0]],
    awkwardKeys: [names.map(name => after(name, name)[0]), names],
    keys: [storage.keys().sort(), [...names, 'date', 'f', 'key'].sort()],
  };
}
