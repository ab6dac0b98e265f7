import {readdirSync, readFileSync} from 'node:fs';
import {KEY, SECONDS_PER_CHARACTER, tone} from '../../plugin/testing/speech-services.js';
import {cli, filesIn, films, render} from '../support/cli.js';
import {samplesOf} from '../support/decode.js';
import {openEditor} from '../support/editor.js';
import {expect, test} from '../support/fixtures.js';
import {createProject} from '../support/project.js';
import {startService} from '../support/speech-service.js';
import {tapSpeakers} from '../support/speakers.js';
import {findTone, TONE_LEVEL} from '../support/tones.js';
import {build, startDevServer} from '../support/vite.js';

const imports = `import {say, speak} from 'motion-backlot/scene';`;
const secondsOf = (...texts: string[]) => texts.join('').length * SECONDS_PER_CHARACTER;

test('each line is bought once, and times its scene in each language', async ({own, host}) => {
  const {service, server, options, bought} = await startService(own);
  host.routes.set('/raw', (_, response) =>
    response.setHeader('content-type', 'audio/L16;rate=24000').end(tone(0.5).swap16()),
  );
  options.proxy.allow.push(new URL(host.origin).host);
  const scenes = [
    `yield* waitFor(0.5);
    yield* say('<< one | translate >>');
    yield* say('<< two | translate >>');
    const {words} = yield* speak('<< one | translate >>');
    if (!words.every(word => word.estimated) || words.length < 2) throw new Error('No words');`,
    `yield* waitFor(playSound(yield* cache('${host.origin}/raw')));`,
  ];
  const en = ['Hello there.', 'This is a test.'];
  const de = ['Guten Tag allerseits.', 'Das ist nur ein kleiner Test.'];
  const project = own(
    createProject({
      ...films({film: {scenes, imports, fps: 20}}, options),
      'locales/en.yaml': `one: ${en[0]}\ntwo: ${en[1]}`,
      'locales/de.yaml': `one: ${de[0]}\ntwo: ${de[1]}`,
    }),
  );
  project.edit('src/scenes/film2.tsx', imports, '');
  const env = {OPENAI_API_KEY: KEY};
  const printed: string[] = [];
  const run = async (line: string) => {
    const {stdout, stderr} = await cli(project, `${line} --json`, {env});
    printed.push(stdout, stderr);
    return JSON.parse(stdout);
  };

  await test.step('an estimate sends nothing', async () => {
    const {characters, locales} = await run('sync --estimate');
    expect(characters).toBe([...en, ...de].join('').length);
    expect(locales.find(({locale}) => locale === 'de').lines.map(({text}) => text)).toEqual(de);
    expect(bought()).toEqual([]);
  });

  await test.step("a scene's lines are fetched side by side", async () => {
    // No line is answered until its scene's other line has been asked for.
    service.before = (_, {voice}) =>
      expect.poll(() => service.requests.filter(body => body.voice === voice).length).toBe(2);
    const reports = await run('render --locale all');
    service.before = undefined;
    expect(bought()).toEqual([...en.map(t => `alloy: ${t}`), ...de.map(t => `nova: ${t}`)].sort());

    for (const {locale, path, frames} of reports) {
      const end = 0.5 + secondsOf(...(locale === 'de' ? de : en)) + 0.5;
      expect(Math.abs(frames - end * 20)).toBeLessThanOrEqual(2);
      const heard = findTone(samplesOf(project.path(path)), 1000);
      expect(heard.start).toBeCloseTo(0.5, 1);
      expect(Math.abs(heard.end - end)).toBeLessThan(0.11);
      expect(heard.level).toBeCloseTo(TONE_LEVEL, 1);
    }
    // The second scene plays a sound, but says nothing, so both languages share it.
    expect((await render(project, '--locale en-XA --offline'))[0]).toMatchObject({reused: 1});
  });

  await test.step('an edit of one sentence costs one request', async () => {
    project.edit('locales/de.yaml', 'kleiner', 'großer');
    await run('sync');
    expect(bought()).toEqual(['nova: Das ist nur ein großer Test.']);
  });

  await server.stop();
  await host.stop();
  await test.step('what is locked needs no service or key', async () => {
    const [report] = await render(project, '--locale de --offline --frozen --strict');
    expect(readFileSync(project.path('output/film.de.srt'), 'utf8')).toContain('großer');
    expect(report!.ok).toBe(true);
  });

  await test.step('a build ships the lines of its language, and nothing holds the key', async () => {
    printed.push(await build(project, {...env, BACKLOT_LOCALE: 'de'}));
    const shipped = readdirSync(project.path('dist'), {recursive: true, encoding: 'utf8'});
    expect(shipped.filter(file => file.endsWith('.wav'))).toHaveLength(3);
    expect([...printed, ...Object.values(filesIn(project.root))].join()).not.toContain(KEY);
  });
});

test('the editor speaks, follows pause and seek, and a re-run sends nothing', async ({
  page,
  own,
  errors,
}) => {
  const {options, bought} = await startService(own);
  const line = 'word '.repeat(240).trim();
  const scene = `yield* waitFor(10); yield* say('${line}', {gain: 0.5});`;
  const project = own(createProject(films({film: {scenes: [scene], imports}}, options)));
  const server = own(await startDevServer(project, {OPENAI_API_KEY: KEY}));
  await tapSpeakers(page);
  const editor = await openEditor(page, server.url);
  const level = () => expect.poll(() => page.evaluate(() => listen().level), {intervals: [50]});

  await expect.poll(editor.duration).toBeCloseTo(10 + secondsOf(line), 0);
  await editor.seek(40);
  await page.evaluate(() => editorPlayer()!.toggleAudio(true));
  await page.keyboard.press('Space');
  await level().toBeCloseTo(TONE_LEVEL / 2, 1);
  await page.waitForFunction(
    () => Math.abs(editorPlayer()!.status.time - 10 - listen().positions[0]!) < 0.3,
  );
  await page.keyboard.press('Space');
  await level().toBe(0);

  project.edit('src/scenes/film1.tsx', 'waitFor(10)', 'waitFor(20)');
  await expect.poll(editor.duration).toBeCloseTo(20 + secondsOf(line), 0);
  await openEditor(page, server.url);
  expect(bought()).toEqual([`alloy: ${line}`]);
  expect(errors).toEqual([]);
});

test('speech that arrives while the editor plays leaves the playhead where it is', async ({
  page,
  own,
}) => {
  const {service, options} = await startService(own);
  let release!: () => void;
  const released = new Promise<void>(resolve => (release = resolve));
  service.before = () => released;
  const line = 'word '.repeat(240).trim();
  const scene = `yield* waitFor(100); yield* say('${line}');`;
  const project = own(createProject(films({film: {scenes: [scene], imports}}, options)));
  const server = own(await startDevServer(project, {OPENAI_API_KEY: KEY}));
  const editor = await openEditor(page, server.url);
  const time = () => page.evaluate(() => editorPlayer()!.onFrameChanged.current / 30);

  expect(await editor.duration()).not.toBeCloseTo(100 + secondsOf(line), 0);
  await editor.seek(60);
  await page.keyboard.press('Space');
  await expect.poll(time).toBeGreaterThan(60);
  release();
  await expect.poll(editor.duration).toBeCloseTo(100 + secondsOf(line), 0);
  const then = await time();
  await expect.poll(time).not.toBe(then);

  expect(await time()).toBeGreaterThan(60);
  const state = await page.evaluate(() => editorPlayer()!.onStateChanged.current);
  expect(state).toMatchObject({loop: true, paused: false});
});

test('speech that arrives while the editor measures a later scene times its own', async ({
  page,
  own,
}) => {
  const {options} = await startService(own);
  const line = 'word '.repeat(240).trim();
  const scenes = [
    `yield* say('${line}');`,
    `yield speak('${line}');
    yield new Promise(requestAnimationFrame);
    yield* waitFor(10);`,
  ];
  const project = own(createProject(films({film: {scenes, imports}}, options)));
  const server = own(await startDevServer(project, {OPENAI_API_KEY: KEY}));
  const editor = await openEditor(page, server.url);

  await expect.poll(editor.duration).toBeCloseTo(secondsOf(line) + 10, 0);
});

test('a build of a project that never speaks has none of it', async ({own}) => {
  const project = own(
    createProject(films({film: {scenes: [`playSound('/a.wav', {duration: 1});`]}})),
  );
  await build(project);
  const code = Object.values(filesIn(project.path('dist'))).join();
  expect(code).toContain('/a.wav');
  expect(code).not.toMatch(/ERR_SPEECH|fingerprint|granularity:"word"|"Subtitles"/);
});
