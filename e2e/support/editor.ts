import type {Player} from '@motion-canvas/core';
import type {Locator, Page} from '@playwright/test';

export interface Editor {
  /** The preview. */
  canvas: Locator;
  /** Resolves when the frame at that time has been drawn. */
  seek(seconds: number): Promise<void>;
  /** Asks for the current frame to be drawn again. */
  redraw(): Promise<void>;
  /** In seconds. */
  duration(): Promise<number>;
}

declare global {
  function editorPlayer(): Player | undefined;
}

/** Opens Motion Canvas's editor by its URL or by an action, and waits until it has run every scene once. */
export async function openEditor(page: Page, way: string | (() => Promise<void>)): Promise<Editor> {
  await page.addInitScript(prepare);
  await (typeof way === 'string' ? page.goto(way) : way());
  await page.waitForFunction(() => window.editorPlayer?.()?.onDurationChanged.current, null, {
    timeout: 45_000,
  });

  return {
    canvas: page.locator('canvas').first(),
    redraw: () => page.evaluate(() => editorPlayer()!.requestRender()),
    duration: () =>
      page.evaluate(() => editorPlayer()!.playback.duration / editorPlayer()!.status.fps),
    async seek(seconds) {
      const frame = await page.evaluate(seconds => {
        const frame = editorPlayer()!.status.secondsToFrames(seconds);
        editorPlayer()!.requestSeek(frame);
        return frame;
      }, seconds);
      await page.waitForFunction(frame => editorPlayer()!.onFrameChanged.current === frame, frame);
    },
  };
}

/** Runs in the page, before the editor does. */
function prepare(): void {
  // The editor hands its player only to plugins, and the project under test should not need one.
  // `__k` is where Preact keeps an element's children.
  type Root = Element & {__k?: {__k?: {props: {application: {player: Player}}}[]}};
  window.editorPlayer = () =>
    document.querySelector<Root>('main')?.__k?.__k?.[0]?.props.application.player;

  // The editor's update check does not handle being offline.
  const {fetch} = window;
  window.fetch = (input, init) =>
    String(input).endsWith('/@motion-canvas/core/latest')
      ? Promise.resolve(Response.json({version: '0.0.0'}))
      : fetch(input, init);
}

export interface BacklotTab {
  pane: Locator;
  /** Picks a locale, and waits until the server has switched. */
  choose(locale: string): Promise<void>;
}

export async function openTab(page: Page): Promise<BacklotTab> {
  const pane = page.locator('#backlot-pane');
  await page.getByTitle('Backlot').waitFor();
  if (!(await pane.isVisible())) await page.getByTitle('Backlot').click();
  return {
    pane,
    async choose(locale) {
      await pane.getByRole('combobox').selectOption({label: locale});
      await pane.getByRole('button', {name: `Render ${locale}`, exact: true}).waitFor();
    },
  };
}
