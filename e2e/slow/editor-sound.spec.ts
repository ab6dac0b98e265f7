import {films} from '../support/cli.js';
import {openEditor} from '../support/editor.js';
import {expect, test} from '../support/fixtures.js';
import {createProject} from '../support/project.js';
import {makeSound, sine, wave} from '../support/sound-files.js';
import {tapSpeakers} from '../support/speakers.js';
import {startDevServer} from '../support/vite.js';

test("the preview's sound stays with the picture through play, pause and seek", async ({
  page,
  own,
  errors,
}) => {
  const scenes = [`yield* waitFor(playSound(yield* cache('/tone.wav')));`];
  const project = own(createProject(films({film: {scenes}})));
  makeSound(project, 'tone.wav', wave(sine(1000), 120, 's=8000'));
  await tapSpeakers(page);
  await openEditor(page, own(await startDevServer(project)).url);

  /** How many frames the sound is ahead as each of the next frames is shown, in order of size. */
  const leads = (count: number) =>
    page.evaluate(
      count =>
        new Promise<number[]>(resolve => {
          const player = editorPlayer()!;
          const seen: number[] = [];
          const stop = player.onFrameChanged.subscribe(frame => {
            const [position] = listen().positions;
            if (position !== undefined) seen.push(Math.abs(position * player.status.fps - frame));
            if (seen.length < count) return;
            stop();
            resolve(seen.sort((a, b) => a - b));
          }, false);
        }),
      count,
    );
  async function expectInStep(fps: number) {
    const seen = await leads(30);
    // The page may be held up between a frame and our look at the sound.
    expect(seen[26], `at ${fps} fps: ${seen}`).toBeLessThan(2);
  }
  const jump = (seconds: number) =>
    page.evaluate(seconds => {
      const {status} = editorPlayer()!;
      const frame = status.frame + status.secondsToFrames(seconds);
      editorPlayer()!.requestSeek(frame);
    }, seconds);

  // Left to itself, the player runs too fast at the first rate and too slow at the second.
  for (const fps of [10, 24, 60]) {
    await page.evaluate(fps => editorPlayer()!['project'].meta.preview.fps.set(fps), fps);
    await page.waitForFunction(fps => editorPlayer()!.status.fps === fps, fps);
    await page.keyboard.press('Space');
    await expectInStep(fps);
    for (const seconds of [10, -0.15]) {
      await jump(seconds);
      await expectInStep(fps);
    }
    await page.keyboard.press('Space');
    await expect.poll(() => page.evaluate(() => listen().positions)).toEqual([]);
  }
  expect(errors).toEqual([]);
});
