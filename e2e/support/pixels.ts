import {expect, type Locator} from '@playwright/test';

/** As in a scene, measured from the centre of the canvas. */
export type Point = [x: number, y: number];

/** Video is lossy, so a channel may be this far off. */
const TOLERANCE = 10;

/** Gives `#rrggbb`. Throws if cross-origin content has tainted the canvas. */
function colorAt(canvas: Locator, point: Point): Promise<string> {
  return canvas.evaluate((element: HTMLCanvasElement, [x, y]) => {
    const context = element.getContext('2d')!;
    const {data} = context.getImageData(element.width / 2 + x, element.height / 2 + y, 1, 1);
    return `#${[...data.slice(0, 3)].map(value => value.toString(16).padStart(2, '0')).join('')}`;
  }, point);
}

/** Waits until a point has a colour, given as `#rrggbb`. Calls `redraw` between looks. */
export async function expectColor(
  canvas: Locator,
  point: Point,
  color: string,
  redraw?: () => Promise<void>,
): Promise<void> {
  const snapped = async () => {
    const actual = await colorAt(canvas, point);
    const wanted = Buffer.from(color.slice(1), 'hex');
    const isClose = Buffer.from(actual.slice(1), 'hex').every(
      (value, channel) => Math.abs(value - wanted[channel]!) <= TOLERANCE,
    );
    if (!isClose) await redraw?.();
    return isClose ? color : actual;
  };
  await expect.poll(snapped, {message: `the colour at ${point}`, intervals: [100]}).toBe(color);
}
