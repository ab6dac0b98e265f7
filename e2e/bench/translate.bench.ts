import {join} from 'node:path';
import {translateText} from '../../dist/plugin/translate/transformer.js';
import {findMarkers} from '../../dist/plugin/translate/markers.js';
import {test} from '../support/fixtures.js';
import {createProject, type Files} from '../support/project.js';
import {build} from '../support/vite.js';
import {race, report, timed} from './measure.js';

const range = (length: number) => [...Array(length).keys()];
const marker = (n: number) => `<< group${n % 100}.key${n} | translate | uppercase >>`;

function dictionary(keys: number): string {
  const group = (g: number) =>
    range(keys / 100).map(n => `  key${n * 100 + g}: The text of entry ${n}, with some words`);
  return range(100)
    .flatMap(g => [`group${g}:`, ...group(g)])
    .join('\n');
}

/** About 40 lines of TypeScript, with five strings. */
function module(n: number, textOf: (n: number) => string): string {
  const functions = range(5).map(
    i => `export function step${i}(items: {size: number}[], scale = ${n}): string {
      let total = 0;
      for (const {size} of items) {
        total += size > ${i} ? size * scale : Math.sqrt(size);
      }
      return '${textOf(n * 5 + i)}' + total.toFixed(${i});
    }\n`,
  );
  return functions.join('\n');
}

function sources(withPlugin: boolean): Files {
  const textOf = (n: number) =>
    withPlugin && n % 25 < 5 ? marker(n) : `THE TEXT OF ENTRY ${n}, WITH SOME WORDS`;
  return {
    'vite.config.ts': withPlugin
      ? `import backlot from 'motion-backlot/vite'; export default {plugins: [backlot()]};`
      : 'export default {};',
    'locales/en.yaml': dictionary(10_000),
    'index.html': '<script type="module" src="./main.ts"></script>',
    'main.ts': range(1000)
      .map(n => `import * as m${n} from './m${n}'; console.log(m${n});`)
      .join('\n'),
    ...Object.fromEntries(range(1000).map(n => [`m${n}.ts`, module(n, textOf)])),
  };
}

test('translating a build', async ({own}) => {
  const [translated, plain] = [true, false].map(withPlugin =>
    own(createProject(sources(withPlugin))),
  );
  const times = await race(11, {
    'with ms': () => timed(() => build(translated!)),
    'without ms': () => timed(() => build(plain!)),
  });
  report(
    'Added to vite build',
    (times['with ms'] / times['without ms'] - 1) * 100,
    '%',
    '≤ 10',
    times,
  );
});

test('translating ten times as much', async ({own}) => {
  const contender = (keys: number) => {
    const directory = join(
      own(createProject({'locales/en.yaml': dictionary(keys)})).root,
      'locales',
    );
    const files = range(keys / 50).map(n => module(n, marker));
    return () =>
      timed(() =>
        translateText(files.map(file => `namespace n {${file}}`).join('\n'), {
          directory,
          fileName: 'a.ts',
        }),
      );
  };
  const times = await race(
    9,
    {'10,000 keys ms': contender(10_000), '100,000 keys ms': contender(100_000)},
    3,
  );
  report(
    'Ten times the keys and markers',
    times['100,000 keys ms'] / times['10,000 keys ms'],
    '×',
    '≤ 12',
    times,
  );
});

test('a module with no marker', async () => {
  const code = Buffer.from(module(1, String).repeat(10)).toString();
  const repeat = (search: () => unknown) => () => timed(() => range(5000).map(search));
  const times = await race(9, {
    'ours ms': repeat(() => findMarkers(code, {transformSeparator: '|'})),
    'includes ms': repeat(() => code.includes('{{')),
  });
  report(
    'No marker, against one includes()',
    times['ours ms'] / times['includes ms'],
    '×',
    'one search',
    times,
  );
});
