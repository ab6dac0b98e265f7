import {cpSync} from 'node:fs';
import {Queue} from 'bullmq';
import {Redis} from 'ioredis';
import {startDemoHost} from '../../playground/demo-host/server.js';
import {cli, filesIn, films, startCli, type JobReport} from '../support/cli.js';
import {run} from '../support/commands.js';
import {rgbaOf} from '../support/decode.js';
import {allow, playgroundEnv} from '../support/demo.js';
import {expect, test, type Own} from '../support/fixtures.js';
import {fontFile} from '../support/ink.js';
import {copyPlayground, createProject, type Files, type Project} from '../support/project.js';
import {SECRET, startRedis, startS3} from '../support/services.js';
import {startRenderer} from '../support/warm-renderer.js';

test.describe.configure({mode: 'parallel', timeout: 240_000});

const SLOWLY = {timeout: 90_000};

/** A command that runs on while the test looks at what it prints. */
function start(own: Own, project: Project, line: string, env = {}) {
  const {child, outcome} = startCli(project, line, env);
  let printed = '';
  for (const stream of [child.stdout!, child.stderr!]) stream.on('data', text => (printed += text));
  own({stop: async () => void (child.kill(), await outcome)});
  const says = (pattern: RegExp) =>
    expect.poll(() => printed, {...SLOWLY, intervals: [25]}).toMatch(pattern);
  return {
    child,
    outcome,
    says,
    drawn: () => printed.match(/^Drawing/gm)?.length ?? 0,
    printed: () => printed,
  };
}

async function reportsOf({outcome}: ReturnType<typeof start>, code = 0): Promise<JobReport[]> {
  const ended = await outcome;
  expect(ended.code, ended.stderr).toBe(code);
  expect(ended.stdout + ended.stderr).not.toContain(SECRET);
  return JSON.parse(ended.stdout);
}

async function withRedis<T>(url: string, use: (redis: Redis) => Promise<T>): Promise<T> {
  const redis = new Redis(url);
  return use(redis).finally(() => redis.disconnect());
}

const tasksIn = (url: string) =>
  withRedis(url, redis => redis.keys('backlot:*:s' + '?'.repeat(32)));

/** Redis, a folder as the store, and checkouts of one project. */
async function setUp(own: Own, filesFor: (cache: object) => Files) {
  const redis = own(await startRedis());
  const files = filesFor({remote: own(createProject()).root});
  const checkout = (more: Files = {}) => own(createProject({...files, ...more}));
  const worker = (project = checkout()) => start(own, project, `worker --queue ${redis.url}`);
  const render = (project: Project, flags = '') =>
    start(own, project, `render --json --queue ${redis.url} ${flags}`);
  return {redis, checkout, worker, render};
}

const counting = (count: number) =>
  Array.from(
    {length: count},
    (_, n) => `view.add(<Txt text="${n}" fill="white" />); yield* waitFor(1);`,
  );

test('two workers render the playground while one is killed, as one machine does', async ({
  own,
}) => {
  const [redis, s3] = [own(await startRedis()), own(await startS3())];
  own({remove: s3.remove});
  const host = own(await startDemoHost({latency: 20}));
  const env = {...playgroundEnv(host), ...s3.env};
  function checkout(): Project {
    const project = own(copyPlayground());
    project.edit('vite.config.ts', 'backlot({', `backlot({cache: {remote: 's3://team/promo'},`);
    return project;
  }
  const flags = '--json --locale ar,de --format png --scale 0.2 --fps 5';
  const workers = [checkout(), checkout()].map(one =>
    start(own, one, `worker --queue ${redis.url}`, env),
  );
  const planner = checkout();
  const farmed = start(own, planner, `render ${flags} --strict --queue ${redis.url}`, env);
  await workers[0]!.says(/Drawing/);
  workers[0]!.child.kill('SIGKILL');
  const [, lost] = /Drawing (.*)\n$/.exec((await workers[0]!.outcome).stdout)!;
  await expect.poll(workers[1]!.printed, {timeout: 60_000}).toContain(lost);

  const reports = await reportsOf(farmed);
  expect(reports.map(({locale, ok}) => ok && locale)).toEqual(['ar', 'de']);
  expect(workers[1]!.drawn()).toBeGreaterThanOrEqual(
    reports.reduce((sum, {segments, reused}) => sum + segments - reused, 0) - 1,
  );
  const urls = host.requests.map(({url}) => url);
  expect(urls).toEqual([...new Set(urls)]);
  expect(await tasksIn(redis.url)).toEqual([]);

  await host.stop();
  const frames = filesIn(planner.path('output'));
  const second = checkout();
  const reused = JSON.parse((await cli(second, `render ${flags}`, {env})).stdout) as JobReport[];
  expect(reused.some(({reused}) => reused)).toBe(true);
  await cli(second, `render ${flags} --fresh --out fresh`, {env});
  const fresh = filesIn(second.path('fresh'));
  expect(Object.keys(fresh)).toEqual(Object.keys(frames));
  expect(Object.keys(frames).filter(name => !frames[name]!.equals(fresh[name]!))).toEqual([]);
});

test('it says what is missing, and Ctrl-C takes the tasks back', async ({own}) => {
  const {redis, checkout, render} = await setUp(own, cache =>
    films({film: {scenes: counting(3)}}, {cache}),
  );
  const failure = async (command: ReturnType<typeof start>) => {
    const {code, stderr} = await command.outcome;
    expect(code).toBe(1);
    expect(stderr).not.toContain(SECRET);
    return stderr;
  };
  const project = checkout();
  expect(await failure(render(checkout(films({film: {scenes: counting(1)}}))))).toContain(
    'Set cache.remote',
  );
  expect(await failure(render(project, '--timeout 3'))).toMatch(
    /No worker has taken a task.*motion-backlot worker/,
  );
  expect(await tasksIn(redis.url)).toEqual([]);

  const waiting = render(project);
  await waiting.says(/Waiting for a worker/);
  expect(await tasksIn(redis.url)).toHaveLength(3);
  waiting.child.kill('SIGINT');
  expect((await waiting.outcome).code).toBe(130);
  expect(await tasksIn(redis.url)).toEqual([]);
  expect(filesIn(project.path('output'))).toEqual({});

  const cutOff = render(project, '--timeout 8');
  await expect.poll(() => tasksIn(redis.url), SLOWLY).toHaveLength(3);
  await redis.stop();
  expect(await failure(cutOff)).toMatch(/Redis at .* has not answered/);
  for (const line of ['render', 'worker'])
    expect(await failure(start(own, project, `${line} --queue ${redis.url}`))).toMatch(
      /Cannot reach Redis.*ECONNREFUSED/,
    );
});

test('a render through the queue leaves no timer that keeps its process alive', async ({own}) => {
  const {redis, checkout, worker} = await setUp(own, cache =>
    films({film: {scenes: counting(1)}}, {cache}),
  );
  worker();
  const project = checkout({
    'run.mjs': `import {render} from 'motion-backlot/render';
      const [{ok}] = await render({queue: process.argv[2]});
      const timers = () => process.getActiveResourcesInfo().filter(name => name === 'Timeout');
      // Those that are due at once fire first.
      setTimeout(() => setImmediate(() => console.log(JSON.stringify({ok, timers: timers()}))));`,
  });
  const printed = await run(project, process.execPath, ['run.mjs', redis.url]);
  expect(printed).toContain('{"ok":true,"timers":[]}');
});

test('a worker that differs says how, and takes the tasks once it is alike', async ({own}) => {
  const scenes = [
    `view.add([<Img src="/dot.svg" />, <Txt text="Aa" fontFamily="monospace" y={20} fill="white" />]); yield view; yield* waitFor(1);`,
  ];
  const dot = (fill: string) =>
    `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><path d="M0 0h9v9H0z" fill="${fill}"/></svg>`;
  const {redis, checkout, worker, render} = await setUp(own, cache => ({
    ...films({film: {scenes}}, {cache}),
    'public/dot.svg': dot('red'),
  }));
  const edited = checkout();
  edited.edit('src/scenes/film1.tsx', 'waitFor(1)', 'waitFor(1.0001)');
  const noMonospace = `<fontconfig><selectfont><rejectfont><glob>*Mono*</glob></rejectfont></selectfont></fontconfig>`;
  const home = own(createProject({'.config/fontconfig/fonts.conf': noMonospace}));
  const cases: [ReturnType<typeof start>, RegExp][] = [
    [worker(edited), /sources.*differ \(src\/scenes\/film1\.tsx\)/],
    [
      worker(
        checkout({
          'backlot.lock.json': JSON.stringify({
            version: 1,
            locales: ['en'],
            entries: [
              {
                id: 'a',
                source: 'a',
                integrity: `sha256-${'A'.repeat(43)}=`,
                size: 1,
                type: 'a/b',
                locales: [],
              },
            ],
          }),
        }),
      ),
      /backlot\.lock\.json is not the plan's/,
    ],
    [
      start(own, checkout(), `worker --queue ${redis.url}`, {HOME: home.root}),
      /system fonts differ \(~\/\.config\/fontconfig\/fonts\.conf/,
    ],
    [worker(checkout({'public/dot.svg': dot('blue')})), /files differ \(\/dot\.svg\)/],
  ];
  const planner = checkout();
  const rendering = render(planner, '--timeout 200 --format png');
  for (const [refuser, reason] of cases) {
    await Promise.all([refuser.says(reason), rendering.says(reason)]);
    if (refuser !== cases[0]![0]) refuser.child.kill();
  }
  cpSync(planner.path('src'), edited.path('src'), {recursive: true});
  expect(await reportsOf(rendering)).toMatchObject([{ok: true, frames: 11, reused: 0}]);
  expect((await cases[1]![0].outcome).code).toBe(0);
});

test('a segment that fails ends its video alone, and what only drawing loads is fetched once', async ({
  own,
  host,
}) => {
  const scenes = [
    `const name = useScene().variables.get('name', '');
    view.add(<Rect size={9} fill={() => { if (name() === 'bad') throw new Error('No such colour'); return name(); }} />);
    yield* waitFor(1);`,
    // Nothing asks for it before it is drawn.
    `yield* waitFor(0.5); view.add(<Img src="${host.origin}/logo.svg" />); yield* waitFor(11);`,
  ];
  const {checkout, worker, render} = await setUp(own, cache => ({
    ...films(
      {film: {scenes, settings: `variables: {name: 'gray'}`}},
      {...allow(host), cache: {...cache, capture: true}},
    ),
    'rows.csv': 'name\nred\nbad\nblue\n',
  }));
  const [planner] = [checkout(), worker(), worker()];
  const reports = await reportsOf(render(planner, '--data rows.csv --format png'), 1);
  expect(reports.map(({ok}) => ok)).toEqual([true, false, true]);
  expect(reports[1]!.error!.message).toMatch(/No such colour.*src\/scenes\/film1\.tsx/);
  expect(host.count('/logo.svg')).toBe(1);
  await cli(planner, 'render --data rows.csv --format png --fresh --out fresh', {code: 1});
  expect(filesIn(planner.path('output'))).toEqual(filesIn(planner.path('fresh')));
});

test('a restart of Redis or of the render resumes, beside another project @long', async ({own}) => {
  const {redis, checkout, worker, render} = await setUp(own, cache =>
    films({film: {scenes: counting(12)}}, {cache}),
  );
  const planner = checkout();
  const killed = render(planner);
  await expect.poll(() => tasksIn(redis.url), SLOWLY).toHaveLength(12);
  await redis.stop();
  await redis.start();
  await expect.poll(() => tasksIn(redis.url), SLOWLY).toHaveLength(12);
  killed.child.kill('SIGKILL');

  // What it left is drawn, and the next call finds it in the store.
  const drawer = worker();
  await drawer.says(/(Drawing[^]*){3}/);
  planner.write({
    'api.mjs': `import {render} from 'motion-backlot/render';
      console.log(JSON.stringify(await render({queue: process.argv[2]})));`,
  });
  const printed = await run(planner, process.execPath, ['api.mjs', redis.url]);
  const [report] = JSON.parse(printed.slice(printed.indexOf('[{'))) as JobReport[];
  expect(report).toMatchObject({ok: true, segments: 12});
  expect(report!.reused).toBeGreaterThanOrEqual(2);
  expect(drawer.drawn()).toBeLessThanOrEqual(14);

  // The worker outlives Redis too, and leaves the other project's tasks alone.
  await redis.stop();
  await redis.start();
  const stranger = render(checkout(), `--fresh`);
  expect(await reportsOf(stranger)).toMatchObject([{ok: true, reused: 0}]);
  const count = drawer.drawn();
  const elsewhere = start(own, planner, `render --json --fresh --queue ${redis.url}#other`);
  await elsewhere.says(/Waiting for a worker/);
  start(own, checkout(), `worker --queue ${redis.url}#other`);
  expect(await reportsOf(elsewhere)).toMatchObject([{ok: true}]);
  expect(drawer.drawn()).toBe(count);
  expect(await tasksIn(redis.url)).toEqual([]);
});

test("a killed render's tasks that fit no worker, and a worker with no store, hold up no other", async ({
  own,
}) => {
  const {redis, checkout, worker, render} = await setUp(own, cache =>
    films({film: {scenes: counting(3)}}, {cache}),
  );
  const share = own(createProject());
  const sick = worker(
    checkout(films({film: {scenes: counting(3)}}, {cache: {remote: share.root}})),
  );
  await sick.says(/takes tasks/);
  share.remove();

  const killed = render(
    checkout(films({film: {scenes: counting(2)}}, {cache: {remote: own(createProject()).root}})),
  );
  await expect.poll(() => tasksIn(redis.url), SLOWLY).toHaveLength(2);
  killed.child.kill('SIGKILL');

  const rendering = render(checkout());
  await rendering.says(/refuses the tasks: Cannot read the team's store/);
  worker();
  expect(await reportsOf(rendering)).toMatchObject([{ok: true, segments: 3}]);
});

test('what depends on earlier frames is drawn in order, and a clock is a finding', async ({
  own,
}) => {
  const scenes = [
    `const seen = [], box = <Rect size={4} />;
    view.add([box, <Rect height={9} width={() => seen.push(box.x())} fill="white" />]); yield* box.x(50, 2);`,
    `view.fill('red'); window.drawn = 0; view.add(<Rect size={9} fill={() => (window.drawn = 30, 'blue')} />); yield* waitFor(0.5);`,
    `view.add(<Rect size={window.drawn} fill="white" />); yield* waitFor(0.5);`,
    `view.add(<Txt text={String(Date.now())} fontSize={12} fill="white" />); yield* waitFor(0.5);`,
  ];
  const {checkout, worker, render} = await setUp(own, cache => films({film: {scenes}}, {cache}));
  const drawer = worker();
  const planner = checkout();
  const rendering = render(planner, '--format png --strict');
  expect(await reportsOf(rendering)).toMatchObject([
    {findings: [{code: 'NOT_REPEATABLE', scene: 'film4'}]},
  ]);
  expect(rendering.printed()).toContain('Some segments are drawn here');
  expect(drawer.drawn()).toBeGreaterThanOrEqual(4);

  await cli(planner, 'render --format png --fresh --workers 1 --out fresh');
  const [farmed, fresh] = ['output', 'fresh'].map(name =>
    Object.values(filesIn(planner.path(name))).slice(0, 28),
  );
  expect(farmed).toEqual(fresh);
});

test('workers draw stills, other sizes, motion blur and ProRes as this machine does', async ({
  own,
}) => {
  const scenes = [
    'view.add(<Rect size={20} fill="white" />); yield* view.children()[0].x(30, 0.3);',
  ];
  const {redis, checkout, worker} = await setUp(own, cache => films({film: {scenes}}, {cache}));
  const [drawer, planner] = [worker(), checkout()];
  const renderer = own(await startRenderer()).api;
  const made = [];
  for (const place of [{queue: redis.url}, {fresh: true}]) {
    const options = {root: planner.root, size: '90x160', ...place};
    const [[video], [picture]] = [
      await renderer.render({...options, format: 'mov', motionBlur: 4}),
      await renderer.still({...options, at: 0.2, format: 'jpeg'}),
    ];
    made.push([video!, picture!].map(report => (report.ok ? rgbaOf(report.path) : report.error)));
    expect(drawer.drawn()).toBe(2);
  }
  expect(made[0]![1]).toHaveLength(90 * 160 * 4);
  expect(made[0]).toEqual(made[1]);
});

test('a worker takes what it draws alike, whatever its fonts, and refuses a task of another version', async ({
  own,
}) => {
  const {redis, checkout} = await setUp(own, cache =>
    films({film: {scenes: counting(2)}}, {cache}),
  );
  const home = own(createProject({'.fonts/Odd.woff2': fontFile('space-grotesk')}));
  const url = `${redis.url}#versions`;
  const worker = start(own, checkout(), `worker --queue ${url}`, {HOME: home.root});
  expect(await reportsOf(start(own, checkout(), `render --json --queue ${url}`))).toMatchObject([
    {ok: true},
  ]);
  expect(worker.drawn()).toBe(2);

  const connection = new Redis(redis.url, {maxRetriesPerRequest: null});
  const queue = new Queue('{versions}', {connection, prefix: 'backlot'});
  own({stop: async () => void (await queue.close(), connection.disconnect())});
  const {id} = await queue.add('segment', {version: 1});
  await expect
    .poll(async () => (await queue.getJob(id!))?.progress, SLOWLY)
    .toMatchObject({
      refusal: expect.stringMatching(/does not know this kind of task.*same version/),
    });
});
