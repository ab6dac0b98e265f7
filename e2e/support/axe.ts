import {expect, type Page} from '@playwright/test';
import axe from 'axe-core';

/** Fails on a serious or critical finding, in the light scheme or the dark one. */
export async function expectAccessible(page: Page): Promise<void> {
  await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({colorScheme});
    const {violations, passes} = await page.evaluate(() =>
      (window as unknown as {axe: typeof axe}).axe.run(),
    );
    const findings = violations
      .filter(({impact}) => impact === 'serious' || impact === 'critical')
      .flatMap(({id, nodes}) => nodes.map(({html}) => `${id}: ${html}`));
    expect(findings, colorScheme).toEqual([]);
    expect(passes.map(({id}) => id)).toContain('color-contrast');
  }
}
