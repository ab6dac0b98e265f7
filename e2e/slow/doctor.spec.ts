import {execFileSync} from 'node:child_process';
import {existsSync, readFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {join} from 'node:path';
import {listen} from '../../playground/demo-host/listen.js';
import type {Check} from '../../plugin/doctor/check.js';
import {cli, films} from '../support/cli.js';
import {expect, test} from '../support/fixtures.js';
import {CHECKOUT, createProject} from '../support/project.js';
import {startService} from '../support/speech-service.js';

const FONTS = join(CHECKOUT, 'node_modules/@fontsource');

test('doctor asks the browser for its encoders and for each locale, and buys and downloads nothing', async ({
  own,
}) => {
  let downloads = 0;
  const host = own(
    await listen(
      createServer((_, response) => response.end(String(++downloads))),
      0,
    ),
  );
  const {options, bought} = await startService(own);
  const scene = `const text = '<< title | translate >>';
    if (text === 'สวัสดี') yield cacheFont('Thai', 'http://127.0.0.1:${host.port}/thai.woff2');
    view.add(<Txt text={text} fontFamily="Own, Thai" fontSize={20} fill="white" />);
    yield* say('Hello');`;
  const imports = `import {cacheFont} from 'motion-backlot';
    import {say} from 'motion-backlot/scene';
    import '../own.css';`;
  const project = own(
    createProject({
      ...films({film: {scenes: [scene], imports}}, {...options, proxy: {allow: ['127.0.0.1']}}),
      'src/own.css': '@font-face {font-family: Own; src: url(./own.woff2)}',
      'src/own.woff2': readFileSync(`${FONTS}/m-plus-1p/files/m-plus-1p-japanese-400-normal.woff2`),
      // The machine's only font, so that no other can stand in.
      'system/sans.ttf': readFileSync(execFileSync('fc-match', ['-f', '%{file}', 'sans:lang=en'])),
      'locales/en.yaml': 'title: Hello',
      'locales/ja.yaml': 'title: こんにちは',
      'locales/ko.yaml': 'title: 안녕',
      'locales/hi.yaml': 'title: Hi नम',
      'locales/th.yaml': 'title: สวัสดี',
    }),
  );
  project.write({
    'fonts.conf': `<fontconfig><dir>${project.path('system')}</dir><cachedir>${project.path('system')}</cachedir></fontconfig>`,
  });
  const env = {FONTCONFIG_FILE: project.path('fonts.conf')};

  const {stdout} = await cli(project, 'doctor --json', {code: 1, env});
  const {checks} = JSON.parse(stdout) as {checks: Check[]};
  const saying = (status: string, message: RegExp) => ({
    status,
    message: expect.stringMatching(message),
  });
  expect(Object.fromEntries(checks.map(check => [check.name, check]))).toMatchObject({
    Browser: saying('ok', /Chrome\/\d+/),
    'MP4 encoder': saying('ok', /avc1/),
    'WebM encoder': saying('ok', /vp09/),
    'Fonts (en)': saying('ok', /^Every character/),
    'Fonts (ja)': saying('ok', /no font for "こんにちは", but the project's own/),
    // The project's font draws nothing for what it lacks.
    'Fonts (ko)': saying('failed', /boxes or gaps for "안녕"/),
    'Fonts (hi)': saying('failed', /boxes or gaps for "नम"/),
    'Fonts (th)': {...saying('warning', /offline/), remedy: expect.stringContaining('sync')},
  });
  expect(checks.filter(({status}) => status === 'failed')).toHaveLength(2);
  expect([bought(), downloads, existsSync(project.path('output'))]).toEqual([[], 0, false]);
});
