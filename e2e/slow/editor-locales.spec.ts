// What a person does in the editor with several locales: drag, make mistakes, switch and render.
import {existsSync, readdirSync, readFileSync} from 'node:fs';
import {KEY, SECONDS_PER_CHARACTER} from '../../plugin/testing/speech-services.js';
import {films, render} from '../support/cli.js';
import {framesOf, samplesOf} from '../support/decode.js';
import {expectDrawn, recordDrawnText} from '../support/drawn-text.js';
import {openEditor, openTab} from '../support/editor.js';
import {expect, test} from '../support/fixtures.js';
import {Dice} from '../support/generated/dice.js';
import {expectColor} from '../support/pixels.js';
import {createProject} from '../support/project.js';
import {startService} from '../support/speech-service.js';
import {findTone} from '../support/tones.js';
import {withoutReload} from '../support/translation.js';
import {errorOverlay, startDevServer} from '../support/vite.js';

const imports = `import {waitUntil} from '@motion-canvas/core';
  import {say} from 'motion-backlot/scene';
  import {format, setLocale} from 'motion-backlot/i18n';
  Object.assign(window, {setLocale});`;
const env = {OPENAI_API_KEY: KEY};

test('a time event that is dragged in one locale moves for that locale alone', async ({
  page,
  own,
  errors,
}) => {
  const scene = `view.fill('<< fill | translate >>');
    yield* waitUntil('show');
    yield* waitUntil('constructor');
    yield* waitFor(1);`;
  const timeEvents = [
    {name: 'show', targetTime: 2},
    {name: 'constructor', targetTime: 4},
  ];
  const project = own(
    createProject({
      ...films({film: {scenes: [scene], imports, shared: {}}}),
      'src/scenes/film1.meta': JSON.stringify({version: 0, seed: 1, timeEvents}),
      'locales/en.yaml': `fill: '#0000ff'`,
      'locales/de.yaml': `fill: '#ffff00'`,
      'locales/de-CH.yaml': `fill: '#ff0000'`,
    }),
  );
  const FILE = 'backlot.time-events.json';
  const read = (file: string) => JSON.parse(readFileSync(project.path(file), 'utf8'));
  const saved = () => (existsSync(project.path(FILE)) ? read(FILE).events : []);
  const shared = () => read('src/scenes/film1.meta').timeEvents;
  const editor = await openEditor(page, own(await startDevServer(project)).url);
  const {pane, choose} = await openTab(page);
  const seconds = () => expect.poll(editor.duration);
  const move = (name: string, offset: number, keepsOthers: boolean) =>
    page.evaluate(
      ([name, offset, keepsOthers]) =>
        editorPlayer()!.playback.currentScene.timeEvents.set(name, offset, keepsOthers),
      [name, offset, keepsOthers] as const,
    );

  await test.step('a drag with the mouse, in German', async () => {
    await choose('de');
    await expectColor(editor.canvas, [0, 0], '#ffff00');
    const {x, y} = (await page.locator('[data-name=show]').boundingBox())!;
    await page.mouse.move(x + 10, y + 10);
    await page.mouse.down();
    await page.mouse.move(x + 210, y + 10, {steps: 4});
    await page.mouse.up();
    await expect.poll(saved).toHaveLength(2);
    const [later, dragged] = saved();
    expect(dragged).toMatchObject({locale: 'de', scene: 'src/scenes/film1', name: 'show'});
    expect(dragged.time).toBeGreaterThan(2.3);
    expect(later.time).toBeCloseTo(dragged.time + 2);
    await move('show', 3, false);
    await expect.poll(saved).toMatchObject([{time: 5}, {time: 3}]);
    await seconds().toBeCloseTo(6, 1);
    expect(shared()).toEqual(timeEvents);
    await expect(pane.getByLabel('Time events').getByRole('listitem')).toHaveCount(2);
  });

  await test.step('English is as it was, and a drag there is for all', async () => {
    await choose('en');
    await seconds().toBeCloseTo(5, 1);
    expect(shared()).toEqual(timeEvents);
    await move('constructor', 1.5, true);
    await expect.poll(shared).toEqual([timeEvents[0], {name: 'constructor', targetTime: 3.5}]);
    expect(saved()).toMatchObject([{time: 5}, {time: 3}]);
    await choose('de');
    await page.reload();
    await openTab(page);
    await seconds().toBeCloseTo(6, 1);
  });

  await test.step('a render honours them, in a region of the locale too', async () => {
    const reports = await render(project, '--locale all');
    const lengths = reports.map(({locale, frames}) => [locale, Math.round(frames / 5) / 2]);
    expect(lengths).toEqual([
      ['de', 6],
      ['de-CH', 6],
      ['en', 4.5],
    ]);
  });

  await test.step('a broken file is named, and never written over', async () => {
    const good = readFileSync(project.path(FILE), 'utf8');
    project.write({[FILE]: `<<<<<<< ours\n${good}`});
    await expect(pane.getByLabel('Problems')).toContainText(`In ${FILE}, line 1 is not valid JSON`);
    await seconds().toBeCloseTo(4.5, 1);
    await move('show', 1, true);
    await expect.poll(() => errors.length).toBeGreaterThan(0);
    expect(errors.splice(0).join()).toContain(FILE);
    expect(readFileSync(project.path(FILE), 'utf8')).toContain('<<<<<<<');
    project.write({[FILE]: good});
    await seconds().toBeCloseTo(6, 1);
  });

  await test.step('the tab resets them', async () => {
    await page.screenshot({path: test.info().outputPath('overrides.png')});
    await pane.getByRole('listitem').filter({hasText: 'constructor'}).getByTitle('Reset').click();
    await seconds().toBeCloseTo(4.5, 1);
    await pane.getByTitle('Reset').click();
    await expect(pane.getByLabel('Time events')).toBeHidden();
    expect(existsSync(project.path(FILE))).toBe(false);
    expect(shared()).toEqual([timeEvents[0], {name: 'constructor', targetTime: 3.5}]);
  });
  expect(errors).toEqual([]);
});

test('a fault in a dictionary or a host stops nothing for good', async ({page, own, host}) => {
  const {server: speaker, options, bought} = await startService(own);
  options.proxy.allow.push(new URL(host.origin).host);
  const scene = `view.fill('navy');
    const offer = format('<< offer | translate >>', {discount: 25});
    view.add(<Txt text={'<< title | translate >>'} fontSize={16} y={-30} fill="white" />);
    view.add(<Txt text={offer} fontSize={16} y={30} fill="white" />);
    const flag = '<< flag | translate >>';
    if (flag !== 'none') view.add(<Img src={yield cache('${host.origin}/' + flag)} />);
    yield* say('<< title | translate >>');
    yield* say(offer);`;
  const GERMAN = `title: Guten Tag\noffer: '{discount} Prozent'\nflag: none\n`;
  const project = own(
    createProject({
      ...films({film: {scenes: [scene], imports}}, options),
      'locales/en.yaml': `title: Good day\noffer: '{discount} percent'\nflag: none`,
      'locales/de.yaml': GERMAN,
      'locales/fr.yaml': `title: Bonjour\noffer: '{discount} pour cent'\nflag: fr.svg`,
    }),
  );
  await recordDrawnText(page);
  const {canvas} = await openEditor(page, own(await startDevServer(project, env)).url);
  const {pane, choose} = await openTab(page);
  const banner = page.locator('#backlot-banner');
  const problems = pane.getByLabel('Problems');
  const purchases: string[] = [];
  const expectBought = (count: number) =>
    expect.poll(() => purchases.push(...bought())).toBe(count);
  async function write(german: string, ...drawn: string[]) {
    await page.evaluate(() => drawnTexts.clear());
    project.write({'locales/de.yaml': german});
    for (const text of drawn) await expectDrawn(page, text);
  }
  await expectBought(2);
  await choose('de');
  await expectBought(4);

  await test.step('a missing key, through a reload', async () => {
    await write(GERMAN.replace('title', 'titel'), 'Good day', '25 Prozent');
    await page.reload();
    await expectDrawn(page, 'Good day');
    await expect(banner).toContainText('shown in en');
    await expect(problems).toContainText('The key "title" is missing. Add it to locales/de.yaml');
    await expect(pane.getByLabel('Missing keys')).toContainText(
      '"title" is used at src/scenes/film1.tsx',
    );
    await page.screenshot({path: test.info().outputPath('stand-in.png')});
    await withoutReload(page, () => write(GERMAN, 'Guten Tag'));
    await expect(banner).toBeHidden();
    await expect(problems).toBeHidden();
  });

  await test.step('a misspelt placeholder', async () => {
    await write(GERMAN.replace('discount', 'rabatt'), '25 percent');
    await expect(problems).toContainText('"offer" at locales/de.yaml:2: Cannot format');
    await page.reload();
    await expectDrawn(page, '25 percent');
    const [report] = await render(project, '--locale de --offline', 1);
    expect(report!.error!.message).toContain('{rabatt}');
  });

  await test.step('a YAML error is no missing key, and no render starts', async () => {
    await write(`${GERMAN}other: a: b\n`, 'Good day', '25 percent');
    await expect(problems.getByRole('listitem')).toHaveText([/^locales\/de\.yaml:4/]);
    await expect(pane.getByLabel('Missing keys')).toBeHidden();
    await page.getByTitle('Video Settings').click();
    await page.locator('#render').click();
    await page.getByTitle(/Console/).click();
    await expect(page.getByText(/A render needs every text\. locales\/de\.yaml:4/)).toBeVisible();
    await page.getByTitle('Backlot').click();
    await expect(errorOverlay(page)).toHaveCount(0);
    await expectBought(4);
  });

  await test.step('a new dictionary', async () => {
    await page.evaluate(() => drawnTexts.clear());
    project.write({'locales/de.yaml': GERMAN, 'locales/it.yaml': GERMAN});
    await expectDrawn(page, 'Guten Tag');
    await expect(pane.getByRole('combobox')).toContainText('it');
  });

  await test.step('a locale whose hosts are down, and come back', async () => {
    host.routes.set('/fr.svg', (_, response) =>
      response
        .setHeader('content-type', 'image/svg+xml')
        .end(
          '<svg xmlns="http://www.w3.org/2000/svg" width="20" height="20"><path d="M0 0h20v20H0z" fill="#0f0"/></svg>',
        ),
    );
    await Promise.all([host.stop(), speaker.stop()]);
    await choose('fr');
    await expect(banner).toContainText(/fr\.svg.*keeps trying/);
    await withoutReload(page, async () => {
      await host.start();
      await expectColor(canvas, [0, 0], '#00ff00');
      await expect(banner).toContainText(/speech:.*keeps trying/);
      await speaker.start();
      await expectBought(6);
      await expect(banner).toBeHidden();
    });
  });
  expect(purchases.sort()).toEqual([
    'alloy: 25 percent',
    'alloy: 25 pour cent',
    'alloy: Bonjour',
    'alloy: Good day',
    'nova: 25 Prozent',
    'nova: Guten Tag',
  ]);
});

test('both Render buttons give each locale its own video, with its sound', async ({
  page,
  own,
  request,
  errors,
}) => {
  const {options} = await startService(own);
  const scene = `view.fill('<< fill | translate >>');
    yield* waitFor(0.5);
    yield* say('<< line | translate >>');
    yield* waitFor(0.5);
    while ('isHeld' in window) yield new Promise(requestAnimationFrame);`;
  const [english, german] = ['Hello there.', 'Guten Tag allerseits.'];
  const project = own(
    createProject({
      ...films({film: {scenes: [scene], imports}}, options),
      'locales/en.yaml': `fill: '#0000ff'\nline: ${english}`,
      'locales/de.yaml': `fill: '#ff0000'\nline: ${german}`,
    }),
  );
  project.edit('vite.config.ts', 'plugins: [', 'plugins: [ffmpeg.default(),');
  project.edit('vite.config.ts', /^/, `import ffmpeg from '@motion-canvas/ffmpeg';`);
  project.edit('src/film.meta', '"fps":10', '"fps":10,"exporter":{"name":"@motion-canvas/ffmpeg"}');
  await openEditor(page, own(await startDevServer(project, env)).url);
  const {pane, choose} = await openTab(page);
  const button = page.locator('#render');

  function expectVideo(name: string, line: string, channel: number) {
    const file = project.path('output', name);
    const {start, end} = findTone(samplesOf(file), 1000);
    expect(start).toBeCloseTo(0.5, 1);
    expect(end).toBeCloseTo(0.5 + line.length * SECONDS_PER_CHARACTER, 1);
    const pictures = framesOf(file);
    expect(pictures.length / 10).toBeGreaterThan(end + 0.35);
    expect(pictures.filter(({rgb}) => rgb[channel]! < 200)).toEqual([]);
  }
  async function pressRender(meanwhile?: () => Promise<void>) {
    await page.getByTitle('Video Settings').click();
    await page.evaluate(() => Object.assign(window, {isHeld: true}));
    await button.click();
    await expect(button).toContainText(/abort/i);
    await meanwhile?.();
    await page.evaluate(() => Reflect.deleteProperty(window, 'isHeld'));
    await expect(button).toHaveText(/render/i);
    await page.getByTitle('Backlot').click();
  }

  await test.step("Motion Canvas's own, which holds the locale", async () => {
    await pressRender(async () => {
      await expect(page.evaluate(() => setLocale('de'))).rejects.toThrow(
        'The editor is rendering en',
      );
    });
    await choose('de');
    await pressRender();
    expect(readdirSync(project.path('output')).sort()).toEqual(['film-de.mp4', 'film.mp4']);
    expectVideo('film.mp4', english, 2);
    expectVideo('film-de.mp4', german, 0);
  });

  await test.step('an exporter without sound says so', async () => {
    project.edit('src/film.meta', '@motion-canvas/ffmpeg', '@motion-canvas/core/image-sequence');
    await page.reload();
    await openTab(page);
    await pressRender();
    await page.getByTitle(/Console/).click();
    await expect(page.getByText(/"Image sequence" leaves out the speech/)).toBeVisible();
    await page.getByTitle('Backlot').click();
  });

  await test.step('ours can be cancelled, and outlives a reload', async () => {
    await pane.getByRole('button', {name: 'Render de'}).click();
    await pane.getByRole('button', {name: 'Cancel'}).click();
    await expect(pane.getByText('Cancelled.')).toBeVisible();

    project.edit('src/scenes/film1.tsx', 'view.fill', `cached('/none.png'); view.fill`);
    await pane.getByRole('button', {name: 'Render all'}).click();
    await page.reload();
    await expect(pane.getByRole('progressbar').first()).toBeVisible({timeout: 60_000});
    const links = pane.getByLabel('Render', {exact: true}).getByRole('link', {name: /mp4$/});
    await expect(links).toHaveCount(2, {timeout: 60_000});
    await expect(pane.getByText(/CACHE_MISS/)).toHaveCount(2);
    await page.screenshot({path: test.info().outputPath('rendered.png')});
    expectVideo('film.en.mp4', english, 2);
    expectVideo('film.de.mp4', german, 0);
    const url = await links
      .filter({hasText: 'film.en'})
      .evaluate((link: HTMLAnchorElement) => link.href);
    expect(await (await request.get(url)).body()).toEqual(
      readFileSync(project.path('output/film.en.mp4')),
    );
    expect((await request.get(url.replace(/name=.*/, 'name=vite.config.ts'))).status()).toBe(404);
  });
  expect(errors).toEqual([]);
});

test('no sequence of switches, edits and reloads buys a line twice or in the wrong voice', async ({
  page,
  own,
}) => {
  const seed = Number(process.env.BACKLOT_SEED ?? 1);
  const dice = new Dice(seed);
  const {options, bought} = await startService(own);
  const VOICES = {en: 'alloy', de: 'nova', fr: 'echo'};
  const locales = Object.keys(VOICES);
  const dictionary = (locale: string, take: number) =>
    ['one', 'two', 'three'].map(key => `${key}: ${locale} ${key} ${take}`).join('\n');
  const scenes = [
    `yield* say('<< one | translate >>');`,
    `yield* say(TWO); yield* say(format('<< three | translate >>'));`,
  ];
  const project = own(
    createProject({
      ...films(
        {film: {scenes, imports: `${imports} import {TWO} from '../texts';`}},
        {...options, speech: {...options.speech, voices: VOICES}},
      ),
      'src/texts.ts': `export const TWO = '<< two | translate >>';`,
      ...Object.fromEntries(
        locales.map(locale => [`locales/${locale}.yaml`, dictionary(locale, 0)]),
      ),
    }),
  );
  const server = own(await startDevServer(project, env));
  await openEditor(page, server.url);
  const other = await page.context().newPage();
  await openEditor(other, server.url);
  const purchases: string[] = [];
  const switchTo = (locale: string) =>
    void other.evaluate(locale => setLocale(locale), locale).catch(() => {});

  for (let step = 1; step <= 60; step++) {
    const locale = dice.oneOf(locales);
    const action = dice.oneOf([
      'switch',
      'switch',
      'switch',
      'translate',
      'break',
      'edit',
      'reload',
    ]);
    const path = `locales/${locale}.yaml`;
    if (action === 'switch') switchTo(locale);
    if (action === 'translate') project.write({[path]: dictionary(locale, step)});
    if (action === 'break')
      project.write({[path]: dictionary(locale, step).replace('two:', 'zwei:')});
    if (action === 'edit') project.edit('src/texts.ts', /$/, '\n');
    if (action === 'reload') await page.reload({waitUntil: 'commit'}).catch(() => {});
    // The pause is part of the input: it decides in which step of an update the next action falls.
    await page.waitForTimeout(dice.below(250));
  }
  for (const locale of locales) {
    project.write({[`locales/${locale}.yaml`]: dictionary(locale, 99)});
    await expect
      .poll(() => (switchTo(locale), purchases.push(...bought()), purchases.join()))
      .toMatch(
        new RegExp(['one', 'two', 'three'].map(key => `(?=.*${locale} ${key} 99)`).join('')),
      );
  }
  const framesIn = (open: typeof page) => open.evaluate(() => editorPlayer()!.playback.duration);
  await expect.poll(async () => (await framesIn(page)) - (await framesIn(other))).toBe(0);

  const isInItsVoice = (line: string) =>
    Object.entries(VOICES).some(([locale, voice]) => line.startsWith(`${voice}: ${locale} `));
  expect(purchases.length).toBeGreaterThan(15);
  expect(
    purchases.filter(line => !isInItsVoice(line)),
    `seed ${seed}`,
  ).toEqual([]);
  expect(purchases, `seed ${seed}`).toEqual([...new Set(purchases)]);
});
