import {test} from '../support/fixtures.js';
import {createProject} from '../support/project.js';
import {plainPage} from '../support/templates.js';
import {startDevServer} from '../support/vite.js';
import {bundleSize, race, report} from './measure.js';
import type {Page} from '@playwright/test';
import type {Own} from '../support/fixtures.js';

/** Each contender's loop is compiled by itself, so that none slows another's call site. */
async function racer(own: Own, page: Page) {
  const main = `import * as ours from 'motion-backlot/storage';
    import * as theirs from 'web-browser-storage';
    import {memoize} from 'motion-backlot/memoize';
    import memoizeOne from 'memoize-one';
    import {memoize as microMemoize} from 'micro-memoize';
    Object.assign(window, {ours, theirs, memoize, memoizeOne, microMemoize});`;
  const server = own(
    await startDevServer(own(createProject({...plainPage(null), 'main.js': main}))),
  );
  await page.goto(server.url);
  await page.waitForFunction(() => 'microMemoize' in window);
  return async (
    count: number,
    contenders: Record<string, [setUp: string, step: string, finish?: string]>,
  ) => {
    const runs: Record<string, () => Promise<number>> = {};
    for (const [name, [setUp, step, finish = '']] of Object.entries(contenders)) {
      const loop = await page.evaluateHandle(`(() => { ${setUp}; return [() => {
        const start = performance.now();
        let sum = 0;
        for (let n = 0; n < ${count}; n++) sum += ${step};
        ${finish};
        window.sum = sum;
        return performance.now() - start;
      }]; })()`);
      runs[name] = () => loop.evaluate(([run]) => run());
    }
    return race(15, runs, 3);
  };
}

test('memoize', async ({own, page}) => {
  const run = await racer(own, page);
  const wrap = (name: string, maxSize?: number) =>
    `const f = ${name}((a, b) => a + b.length${maxSize ? `, {maxSize: ${maxSize}}` : ''})`;
  const repeated = await run(10_000_000, {
    ours: [wrap('memoize'), `f(1, 'a')`],
    'memoize-one': [wrap('memoizeOne'), `f(1, 'a')`],
    'micro-memoize': [wrap('microMemoize'), `f(1, 'a')`],
  });
  const best = Math.min(repeated['memoize-one']!, repeated['micro-memoize']!);
  report(
    'A repeated call against the faster peer',
    best / repeated.ours!,
    '× faster',
    '≥ 1',
    repeated,
  );
  const cycling = await run(500_000, {
    ours: [wrap('memoize', 100), `f((n * 37) % 100, 'a')`],
    'micro-memoize': [wrap('microMemoize', 100), `f((n * 37) % 100, 'a')`],
    'ours with 10,000': [wrap('memoize', 10_000), `f((n * 37) % 10000, 'a')`],
  });
  report(
    '100 live entries against micro-memoize',
    cycling['micro-memoize']! / cycling.ours!,
    '× faster',
    '≥ 2',
    cycling,
  );
  report(
    'A hit among 10,000 against 100',
    cycling['ours with 10,000']! / cycling.ours!,
    '× the time',
    'about 1',
  );
});

test('storage', async ({own, page}) => {
  const run = await racer(own, page);
  const buffered = (library: string, value: string): [string, string, string] => [
    `const s = new ${library}.CachedStorage({storage: new ${library}.LocalStorage(), flushDelay: 1e6}); s.start(); s.cacheKey('${library}')`,
    `(s.set('${library}', ${value}), 1)`,
    `if (localStorage.getItem('${library}')) throw Error('Not buffered'); s.flush(); s.delete('${library}')`,
  ];
  for (const value of ['n', '{x: n, y: 2, label: "cursor"}']) {
    const times = await run(10_000, {
      ours: buffered('ours', value),
      'web-browser-storage': buffered('theirs', value),
      localStorage: ['', `(localStorage.setItem('plain', JSON.stringify(${value})), 1)`],
    });
    report(
      `10,000 writes of ${value} against localStorage`,
      times.localStorage! / times.ours!,
      '× faster',
      '≥ 5',
      times,
    );
  }
});

for (const [name, goal] of Object.entries({storage: 3, memoize: 2, required: 0.4})) {
  test(`size of ${name}`, async () => {
    report(
      `/${name}`,
      await bundleSize(`export * from 'motion-backlot/${name}';`),
      ' kB gzipped',
      `≤ ${goal}`,
    );
  });
}
