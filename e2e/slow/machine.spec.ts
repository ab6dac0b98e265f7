import {existsSync, readFileSync} from 'node:fs';
import {KEY} from '../../plugin/testing/speech-services.js';
import {cli, films} from '../support/cli.js';
import {expectDrawn, recordDrawnText} from '../support/drawn-text.js';
import {openEditor, openTab} from '../support/editor.js';
import {expect, test} from '../support/fixtures.js';
import {createProject} from '../support/project.js';
import {startService} from '../support/speech-service.js';
import {startDevServer} from '../support/vite.js';

const env = {OPENAI_API_KEY: KEY};
/** The longest first. Asked for a shorter text, the engine gives the first that has the length. */
const GERMAN = {
  buy: [
    'Jetzt sofort kostenpflichtig bestellen',
    'Jetzt kostenpflichtig bestellen',
    'Jetzt bestellen',
    'Kaufen',
  ],
  line: [
    'Seien Sie ganz herzlich willkommen in unserem schönen kleinen Geschäft.',
    'Willkommen im Laden.',
  ],
  later: ['Später'],
};
const ENGINE = `({texts}) => texts.map(({key, room, maxLength = 999}) => {
  appendFileSync('asked.txt', key + ' ' + room + '\\n');
  return ${JSON.stringify(GERMAN)}[key].find(text => text.length <= maxLength) ?? '';
})`;

test('localize shortens what is too long for a button and for a spoken line', async ({
  page,
  own,
}) => {
  const {options, bought} = await startService(own);
  const scenes = [
    `view.fill('black');
    view.add(<Rect size={[200, 60]} fill="navy"><Txt text="<< buy | translate >>" fontSize={32} fill="white" /></Rect>);
    yield* waitFor(2);`,
    `yield* waitFor(2);`,
  ];
  const lines = [{key: 'line', start: 2.1, end: 3.6}];
  const project = own(
    createProject({
      ...films(
        {film: {scenes, shared: {size: {x: 960, y: 540}}}},
        {...options, speech: {...options.speech, dub: true}, translator: 0},
      ),
      'src/film.narration.json': JSON.stringify({version: 1, recordings: [{locale: 'en', lines}]}),
      'locales/en.yaml': 'buy: Buy now\nline: Welcome to our shop.\n',
    }),
  );
  project.edit('vite.config.ts', '"translator":0', `translator: {provider: ${ENGINE}}`);
  project.edit('vite.config.ts', /^/, `import {appendFileSync} from 'node:fs';`);
  const read = (name: string) => readFileSync(project.path(name), 'utf8');

  const {stdout, stderr} = await cli(project, 'localize --locale de', {env});
  expect(stdout).toMatch(
    /Locale +Translated +Shortened +Findings +File\nde +2 +2 +0 +output\/film\.de\.mp4/,
  );
  expect(stderr).toContain('The speech will take about 1 line');
  expect(read('locales/de.yaml')).toBe('buy: Kaufen\nline: Willkommen im Laden.\n');
  expect(read('asked.txt').trim().split('\n')).toHaveLength(4);
  // The button is 200 pixels wide, and its seven letters take about 120.
  expect(read('asked.txt')).toMatch(/^buy 1[012]\nline 20\n/);
  expect(bought()).toEqual(['nova: Willkommen im Laden.']);
  expect(existsSync(project.path('output/film.de.mp4'))).toBe(true);
  expect(read('output/review.html').match(/machine-translated/g)).toHaveLength(2);

  await test.step("a person's text is left, with its finding, and so is plain text", async () => {
    project.edit('locales/de.yaml', 'Kaufen', GERMAN.buy[1]!);
    project.edit(
      'src/scenes/film2.tsx',
      'yield*',
      'view.add(<Txt text="Not yet extracted" opacity={0} />); yield*',
    );
    const source = read('src/scenes/film2.tsx');
    const outcome = await cli(project, 'localize --no-render --json', {env, code: 1});
    expect(JSON.parse(outcome.stdout).locales).toMatchObject([
      {translated: 0, shortened: [], findings: [{code: 'TEXT_OVERFLOW', key: 'buy'}], videos: []},
    ]);
    expect(outcome.stderr).toContain('extract --write');
    expect(read('src/scenes/film2.tsx')).toBe(source);
    expect(read('asked.txt').trim().split('\n')).toHaveLength(4);
  });

  await test.step('the tab translates what the open locale lacks', async () => {
    project.edit('locales/en.yaml', /$/, 'later: Later\n');
    project.edit('src/scenes/film1.tsx', '<< buy', '<< later');
    await recordDrawnText(page);
    await openEditor(page, own(await startDevServer(project, env)).url);
    const {pane, choose} = await openTab(page);
    await choose('de');
    await pane.getByRole('button', {name: 'Translate missing'}).click();
    await expectDrawn(page, 'Später');
    await expect(pane.getByLabel('Machine translations').getByRole('listitem')).toHaveText([
      /^later/,
      /^line/,
    ]);
    await expect(pane.getByRole('button', {name: 'Translate missing'})).toBeHidden();
    await page.screenshot({path: test.info().outputPath('tab.png')});
  });
  expect(bought()).toEqual([]);
});
