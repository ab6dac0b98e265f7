import {randomBytes} from 'node:crypto';
import {readdirSync, readFileSync, renameSync, rmSync, writeFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {listen} from '../../playground/demo-host/listen.js';
import {cli, filesIn, films, type JobReport} from '../support/cli.js';
import {allow} from '../support/demo.js';
import {expect, test} from '../support/fixtures.js';
import {createProject, type Project} from '../support/project.js';
import {SECRET, startS3} from '../support/services.js';

test.describe.configure({mode: 'parallel'});

for (const kind of ['an S3 bucket', 'a folder @long']) {
  test(`a team shares assets and segments through ${kind}`, async ({own, host}) => {
    const s3 = kind.startsWith('a folder') ? undefined : own(await startS3());
    const share = own(s3 ? {root: s3.path('films'), remove: s3.remove} : createProject());
    const remote = s3 ? 's3://team/films' : share.root;
    // Over two parts of an upload.
    const large = randomBytes(17 * 2 ** 20);
    const colours = ['red', 'lime', 'blue'];
    host.routes.set('/paid', (_, response) => response.end(colours.shift()));
    host.routes.set('/large.bin', (_, response) => response.end(large));
    const scenes = [
      `const url = yield* cache('${host.origin}/paid', {fetchOptions: {method: 'POST', body: 'x'}});
      view.fill(yield fetch(url).then(reply => reply.text())); yield* waitFor(0.2);`,
      `yield cache('${host.origin}/large.bin');
      view.add(<Txt text={String(Math.random())} fontSize={12} fill="white" />); yield* waitFor(0.2);`,
    ];
    const printed: string[] = [];
    const checkout = (cache = {}, lock?: Project) =>
      own(
        createProject({
          ...films(
            {film: {scenes, imports: `import '../look.css';`}},
            {...allow(host), cache: {remote, ...cache}},
          ),
          'src/look.css': 'body {color: red}',
          ...(lock && {'backlot.lock.json': readFileSync(lock.path('backlot.lock.json'))}),
        }),
      );
    async function run(project: Project, line: string, code = 0, env = {}) {
      const {stdout, stderr} = await cli(project, `${line} --json`, {
        code,
        env: {...s3?.env, ...env},
      });
      printed.push(stdout, stderr);
      return {json: stdout && JSON.parse(stdout), stderr};
    }
    const render = async (project: Project, flags = '') =>
      (await run(project, `render --format png ${flags}`)).json[0] as JobReport;
    const framesOf = (project: Project) => filesIn(project.path('output'));
    const contents = () =>
      readdirSync(`${share.root}/v1/assets/content`, {recursive: true, encoding: 'utf8'})
        .filter(name => name.length > 60)
        .map(name => `${share.root}/v1/assets/content/${name}`);

    const first = checkout();
    await test.step('a push uploads what the store lacks', async () => {
      await run(first, 'sync');
      await render(first);
      expect((await run(first, 'cache push')).json).toMatchObject({pushed: 4, faults: []});
      expect((await run(first, 'cache push')).json).toMatchObject({pushed: 0});
    });

    await test.step('a second checkout buys and draws nothing', async () => {
      const second = checkout();
      expect(await render(second, '--strict')).toMatchObject({segments: 2, reused: 2});
      expect(framesOf(second)).toEqual(framesOf(first));
      expect(['/paid', '/large.bin'].map(host.count)).toEqual([1, 1]);
      await render(second, '--fresh');
      expect(framesOf(second)).toEqual(framesOf(first));
    });

    await test.step('a lock file gets its own bytes, though the store has newer ones', async () => {
      const other = checkout({remote: undefined});
      await run(other, 'sync');
      other.write({'vite.config.ts': readFileSync(first.path('vite.config.ts'))});
      await run(other, 'cache push');
      const [locked, free] = [checkout({}, first), checkout()];
      expect((await run(locked, 'cache pull')).json).toMatchObject({
        pulled: 2,
        bytes: large.length + 3,
      });
      expect(await render(locked, '--offline --frozen')).toMatchObject({ok: true});
      expect(framesOf(locked)).toEqual(framesOf(first));
      await render(free);
      expect(framesOf(free)).not.toEqual(framesOf(first));
      expect(host.count('/paid')).toBe(2);
    });

    await test.step('damage is reported and never served, and `push` mends what is fetched anew', async () => {
      const file = contents().find(path => readFileSync(path).length === large.length)!;
      writeFileSync(file, Buffer.from(large).fill(0, 100, 200));
      const clone = checkout({push: true}, first);
      const {faults} = (await run(clone, 'cache pull', 1)).json;
      expect(faults).toEqual([
        {source: `${host.origin}/large.bin`, message: expect.stringContaining('is damaged')},
      ]);
      expect((await run(clone, 'sync --frozen --strict')).stderr).toContain('is damaged');
      expect(readFileSync(file).equals(large)).toBe(true);
    });

    await test.step('a store that is down is a warning, but what was bought is not bought again', async () => {
      if (s3) {
        const {stderr} = await run(first, 'cache push', 1, {AWS_SECRET_ACCESS_KEY: `${SECRET}2`});
        expect(stderr).toMatch(
          /Cannot write to the team's store s3:\/\/team\/films: .*credentials/,
        );
      }
      if (s3) await s3.stop();
      else renameSync(share.root, `${share.root}-away`);
      const {json} = await run(checkout({}, first), 'render', 1);
      expect(json[0].error.message).toMatch(/is not bought again\. Cannot read the team's store/);
      expect(host.count('/paid')).toBe(2);
      const {stderr} = await run(checkout(), 'render --strict');
      expect(stderr.match(/Cannot read the team's store/g)).toHaveLength(1);
      expect(host.count('/paid')).toBe(3);
      rmSync(`${share.root}-away`, {recursive: true, force: true});
    });

    if (s3) {
      await test.step('offline, no S3 host is contacted', async () => {
        let connections = 0;
        const server = createServer().on('connection', socket => (connections++, socket.destroy()));
        own(await listen(server, s3.port));
        await run(checkout({push: true}, first), 'render --offline', 1);
        await render(first, '--offline --scale 2');
        expect(connections).toBe(0);
        await render(first, '--scale 3');
        expect(connections).toBeGreaterThan(0);
      });
    }
    expect([...printed, ...Object.values(filesIn(first.root, /\.bin$/))].join()).not.toContain(
      SECRET,
    );
  });
}
