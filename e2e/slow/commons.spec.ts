// The packed package in a project on Canvas Commons and Vite 8, which has nothing of Motion Canvas.
import type {Page} from '@playwright/test';
import {execFile} from 'node:child_process';
import {existsSync, readFileSync, renameSync} from 'node:fs';
import {tmpdir} from 'node:os';
import {join} from 'node:path';
import {startDemoHost} from '../../playground/demo-host/server.js';
import {KEY} from '../../plugin/testing/speech-services.js';
import type {Finding} from '../../runtime/findings.js';
import type {JobReport} from '../support/cli.js';
import {run} from '../support/commands.js';
import {COMMONS_PACKAGES, commonsFiles, OURS_AT} from '../support/commons.js';
import {counterIn} from '../support/counter-clip.js';
import {framesOf, samplesOf, type Frame} from '../support/decode.js';
import {expectDrawn, recordDrawnText} from '../support/drawn-text.js';
import {openEditor, openTab} from '../support/editor.js';
import {expect} from '../support/fixtures.js';
import {inkIn} from '../support/ink.js';
import {install, test} from '../support/packed.js';
import {picturesIn, picturesOf, wrongFrames, type Picture} from '../support/pictures.js';
import {CHECKOUT, createProject, type Project} from '../support/project.js';
import {startService} from '../support/speech-service.js';
import {findTone, TONE_LEVEL, toneRoute} from '../support/tones.js';
import {withoutReload} from '../support/translation.js';
import {startDevServer} from '../support/vite.js';

/** What the Render button of the open editor draws, up to that time. */
async function framesOfEditor(page: Page, end: number): Promise<Picture[]> {
  const pngs = await page.evaluate<string[]>(`(async () => {
    const {project, renderer} = document.querySelector('main').__k.__k[0].props.application;
    await Promise.all([...document.fonts].map(face => face.load()));
    const pngs = [];
    const handleFrame = async canvas => pngs.push(canvas.toDataURL().split(',')[1]);
    project.meta.rendering.exporter.exporters.push({id: 'kept', create: async () => ({handleFrame})});
    const settings = {name: 'kept', exporter: {name: 'kept', options: {}}, range: [0, ${end}]};
    await renderer.render({...project.meta.getFullRenderingSettings(), ...settings});
    if (!pngs.length) throw new Error(project.logger.history.map(log => log.message).join());
    return pngs;
  })()`);
  return picturesOf(pngs.map(png => Buffer.from(png, 'base64')));
}

/** Runs a script whose exit code says that it has found something. */
function printedBy({root}: Project, args: string[]): Promise<string> {
  return new Promise(resolve =>
    execFile(process.execPath, args, {cwd: root}, (_, stdout) => resolve(stdout)),
  );
}

/** Of the light pixels between two heights, from the centre. */
function boundsOf(frame: Frame, top: number, bottom: number) {
  const ink = inkIn(frame, top, bottom);
  const [xs, ys] = [ink.map(([x]) => x - 160), ink.map(([, y]) => y - 90)];
  return {left: Math.min(...xs), right: Math.max(...xs), bottom: Math.max(...ys)};
}

test('a project on Canvas Commons', async ({page, own, errors, tarball}) => {
  // Installs are slow while npm's cache is empty.
  test.setTimeout(300_000);
  const host = own(await startDemoHost({latency: 0}));
  host.routes.set('/tone.wav', toneRoute(3000, 1));
  const {options} = await startService(own);
  const speech = {...options.speech, apiKey: KEY};
  const allow = [...options.proxy.allow, new URL(host.origin).host];
  const project = own(createProject(commonsFiles(host.origin, {speech, proxy: {allow}}), tmpdir()));
  await install(project, [...COMMONS_PACKAGES, tarball]);
  expect(existsSync(project.path('node_modules/@motion-canvas'))).toBe(false);
  const main = project.path('node_modules/motion-backlot/dist/plugin/cli/main.js');
  const backlot = (line: string) => run(project, process.execPath, [main, ...line.split(' ')]);

  await test.step('extract', async () => {
    const read = (file: string) => readFileSync(project.path(file), 'utf8');
    const before = read('locales/en.yaml');
    await backlot('extract --write');
    const added = read('locales/en.yaml').slice(before.length);
    expect(added).toMatch(/Much <span>too[^]*Begin[^]*End/);
    expect(read('src/theirs.tsx')).not.toContain('"Begin"');
    for (const file of ['locales/de.yaml', 'locales/ar.yaml'])
      project.write({[file]: read(file) + added});
  });

  await test.step('tsc', async () => {
    project.write({
      'src/types.ts': `import {FitTxt, Subtitles} from 'motion-backlot/scene';
        new Subtitles({anchor: [0, 1], rough: true});
        // @ts-expect-error The fork has no such property.
        new FitTxt({offset: [0, 1]});`,
    });
    const tsc = join(CHECKOUT, 'node_modules/typescript/bin/tsc');
    const lines = (await printedBy(project, [tsc, '--listFiles', '--skipDefaultLibCheck'])).split(
      '\n',
    );
    expect(lines).toContainEqual(expect.stringMatching(/motion-backlot.*fit-txt\.d\.ts/));
    // The fork's own declarations do not pass.
    const isOurs = (line: string) => !line.startsWith('node_modules/@canvas-commons/');
    expect(lines.filter(line => line.includes('error TS')).filter(isOurs)).toEqual([]);
  });

  const reference = await test.step('the editor and its tab', async () => {
    const server = own(await startDevServer(project));
    await recordDrawnText(page);
    const editor = await openEditor(page, server.url);
    const tab = await openTab(page);
    await expect(tab.pane.locator('.backlot-entry', {hasText: 'dusk.png'})).toHaveCount(1);
    const frames = await framesOfEditor(page, (OURS_AT - 1) / 10);
    await editor.seek(OURS_AT / 10 + 0.2);
    await expectDrawn(page, 'Hello!');
    expect((await expectDrawn(page, 'Good day')).font).toContain('Own');
    await withoutReload(page, async () => {
      await tab.choose('de');
      await expectDrawn(page, 'Hallo!');
    });
    expect(errors).toEqual([]);
    await page.goto('about:blank');
    await server.stop();
    return frames;
  });

  await test.step("frames, which are those of the fork's own renderer", async () => {
    const jobs = JSON.parse(
      await backlot('render --json --locale en,ar --format png'),
    ) as JobReport[];
    expect(jobs).toMatchObject([{ok: true}, {ok: true}]);
    const [en, ar] = ['en', 'ar'].map(locale => project.path(`output/project.${locale}/%06d.png`));
    expect(reference).toHaveLength(OURS_AT);
    expect(wrongFrames(picturesIn(en!).slice(0, OURS_AT), reference)).toEqual([]);

    const ours = framesOf(en!).slice(OURS_AT);
    expect(ours.slice(0, 6).map(frame => counterIn(frame, -80))).toEqual([0, 1, 2, 3, 4, 5]);
    const fitted = boundsOf(ours[2]!, -70, -30);
    expect([fitted.left, fitted.right]).toEqual([expect.closeTo(-98, -1), expect.closeTo(98, -1)]);
    // A subtitle stands on its position, 44% of the height below the centre.
    expect(boundsOf(ours[2]!, 40, 90).bottom).toBeLessThan(79);
    expect(boundsOf(ours[2]!, 40, 90).bottom).toBeGreaterThan(65);
    // Arabic starts at the right edge of its box.
    expect(boundsOf(ours[2]!, -28, 0).right).toBeLessThan(-50);
    expect(boundsOf(framesOf(ar!)[OURS_AT + 2]!, -28, 0).left).toBeGreaterThan(50);
  });

  await test.step('a video with sound, offline', async () => {
    await backlot('render --offline');
    const samples = samplesOf(project.path('output/project.en.mp4'));
    // The fork ends a wait a frame early, and starts a sound on the frame.
    expect(findTone(samples.subarray(0, 48_000), 3000)).toEqual({
      start: expect.closeTo(0.4, 1),
      end: expect.closeTo(0.6, 1),
      level: expect.closeTo(TONE_LEVEL / 2, 1),
    });
    const spoken = samples.subarray(OURS_AT * 4800);
    expect(spoken.some(sample => Math.abs(sample) > 0.05)).toBe(true);
    expect([host.count('/dusk.png'), host.count('/tone.wav')]).toEqual([1, 1]);
  });

  await test.step('a render without esbuild says what to install', async () => {
    const [there, away] = [project.path('node_modules/esbuild'), project.path('esbuild')];
    renameSync(there, away);
    const printed = await printedBy(project, [main, 'render', '--json']);
    renameSync(away, there);
    expect(printed).toContain('npm install -D esbuild');
  });

  await test.step('review', async () => {
    const stdout = await printedBy(project, [main, 'review', '--json', '--locale', 'de']);
    const {findings} = JSON.parse(stdout) as {findings: Finding[]};
    const layout = findings.filter(({code}) => code.startsWith('TEXT_'));
    expect(layout.map(({key, code}) => `${key} ${code}`).sort()).toEqual([
      'command TEXT_OVERFLOW',
      'note TEXT_OVERFLOW',
    ]);
  });
});
