import {existsSync, readdirSync, symlinkSync} from 'node:fs';
import {cli, films, render} from '../support/cli.js';
import {run} from '../support/commands.js';
import {expect, test} from '../support/fixtures.js';
import {CHECKOUT, createProject} from '../support/project.js';

test('a package renders from the top of its monorepo, and from a server elsewhere', async ({
  own,
}) => {
  const scene = `view.add(<Txt text={useScene().variables.get('name', '')} fill="white" />); yield* waitFor(0.2);`;
  const top = own(
    createProject({
      'rows.csv': 'name\nAda\n',
      'packages/video/package.json': '{"name": "video", "type": "module"}',
    }),
  );
  for (const [name, content] of Object.entries(films({film: {scenes: [scene]}})))
    top.write({[`packages/video/${name}`]: content});
  top.edit('packages/video/vite.config.ts', '["./src/film.ts"]', '"./src/*.ts"');
  top.write({'packages/video/node_modules/.keep': ''});
  symlinkSync(CHECKOUT, top.path('packages/video/node_modules/motion-backlot'), 'junction');
  const config = '--config packages/video/vite.config.ts';

  expect(
    await render(
      top,
      `${config} --data rows.csv --out typed/{name}.mp4 --project packages/video/src/film.ts`,
    ),
  ).toMatchObject([{ok: true, path: 'typed/Ada.mp4'}]);
  expect((await cli(top, `review ${config}`)).stdout).toContain(
    'packages/video/output/review.html',
  );
  await cli(top, `sync ${config}`);
  expect(existsSync(top.path('packages/video/backlot.lock.json'))).toBe(true);

  top.write({
    'server.mjs': `import {render} from 'motion-backlot/render';
      const reports = await render({root: 'packages/video'});
      console.log('RESULT' + JSON.stringify([process.cwd(), reports[0].path]));`,
  });
  const video = top.path('packages/video/output/film.en.mp4');
  const printed = await run(top, process.execPath, ['server.mjs']);
  expect(JSON.parse(printed.split('RESULT')[1]!)).toEqual([top.root, video]);
  expect(existsSync(video)).toBe(true);
  expect(readdirSync(top.root).filter(name => name !== 'package.json')).toEqual([
    'packages',
    'rows.csv',
    'server.mjs',
    'typed',
  ]);
});
