import type {Player} from '@motion-canvas/core';
import {expect, type Locator, type Page} from '@playwright/test';

export interface Editor {
  /** The preview. */
  canvas: Locator;
  /** Resolves when the frame at that time has been drawn. */
  seek(seconds: number): Promise<void>;
  /** In seconds. */
  duration(): Promise<number>;
}

declare global {
  function editorPlayer(): Player | undefined;
}

/** Opens Motion Canvas's editor, and waits until it has run every scene once. */
export async function openEditor(page: Page, url: string): Promise<Editor> {
  await page.addInitScript(prepare);
  await page.goto(url);
  await page.waitForFunction(() => editorPlayer()?.playback.duration, null, {timeout: 45_000});

  return {
    canvas: page.locator('canvas').first(),
    duration: () =>
      page.evaluate(() => editorPlayer()!.playback.duration / editorPlayer()!.status.fps),
    async seek(seconds) {
      const reached = (seconds: number) => {
        const player = editorPlayer()!;
        const frame = player.status.secondsToFrames(seconds);
        // Asked again each time: while scenes are measured, a seek is clamped to the length so far.
        if (player.onFrameChanged.current !== frame) player.requestSeek(frame);
        return player.onFrameChanged.current === frame;
      };
      await expect.poll(() => page.evaluate(reached, seconds)).toBe(true);
    },
  };
}

/** Runs in the page, before the editor does. */
function prepare(): void {
  // The editor hands its player only to plugins, and the project under test should not need one.
  // `__k` is where Preact keeps an element's children.
  type Root = Element & {__k?: {props: {children: {props: {application: {player: Player}}}[]}}};
  window.editorPlayer = () =>
    document.querySelector<Root>('main')?.__k?.props.children[0]?.props.application.player;

  // The editor's update check does not handle being offline.
  const {fetch} = window;
  window.fetch = (input, init) =>
    String(input).endsWith('/@motion-canvas/core/latest')
      ? Promise.resolve(Response.json({version: '0.0.0'}))
      : fetch(input, init);
}
