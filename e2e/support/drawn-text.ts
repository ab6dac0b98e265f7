// A canvas has no text to query, so these helpers note what is drawn on it.
import {expect, type Page} from '@playwright/test';

export interface DrawnText {
  font: string;
  /** The edges of its ink, measured from the centre of the canvas. */
  left: number;
  right: number;
}

declare global {
  /** The latest drawing of each text. */
  const drawnTexts: Map<string, DrawnText>;
}

/** Call it before the page is opened. */
export async function recordDrawnText(page: Page): Promise<void> {
  await page.addInitScript(() => {
    Object.assign(window, {drawnTexts: new Map()});
    const {prototype} = CanvasRenderingContext2D;
    prototype.fillText = new Proxy(prototype.fillText, {
      apply(fillText, context: CanvasRenderingContext2D, args: [string, number, number]) {
        const [text, x, y] = args;
        const ink = context.measureText(text);
        const edge = (offset: number): number =>
          context.getTransform().transformPoint({x: x + offset, y}).x - context.canvas.width / 2;
        drawnTexts.set(text, {
          font: context.font,
          left: edge(-ink.actualBoundingBoxLeft),
          right: edge(ink.actualBoundingBoxRight),
        });
        fillText.apply(context, args);
      },
    });
  });
}

/** Waits until a text has been drawn. */
export async function expectDrawn(page: Page, text: string | RegExp): Promise<[string, DrawnText]> {
  const read = (): Promise<Record<string, DrawnText>> =>
    page.evaluate(() => Object.fromEntries(drawnTexts));
  await expect
    .poll(async () => Object.keys(await read()), {intervals: [100]})
    .toContainEqual(typeof text === 'string' ? text : expect.stringMatching(text));
  return Object.entries(await read()).find(([drawn]) =>
    typeof text === 'string' ? drawn === text : text.test(drawn),
  )!;
}
