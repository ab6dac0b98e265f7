import {expect, type Page} from '@playwright/test';

/** What shows that the page's own fonts cannot draw a text: system fonts used, and empty boxes. */
export async function fontGaps(page: Page, text: string, font: string): Promise<string[]> {
  return [...(await systemFontsFor(page, text, font)), ...(await tofuIn(page, text, font))];
}

/** The letters, digits and currency signs that look just like a code point which no font has. */
function tofuIn(page: Page, text: string, font: string): Promise<string[]> {
  return page.evaluate(
    ([text, font]) => {
      function picture(letter: string): string {
        const context = document.createElement('canvas').getContext('2d')!;
        context.font = font;
        context.fillText(letter, 50, 110);
        return context.canvas.toDataURL();
      }
      const tofu = picture('\u{10fffd}');
      return (text.match(/[\p{L}\p{N}\p{Sc}]/gu) ?? []).filter(letter => picture(letter) === tofu);
    },
    [text, font] as const,
  );
}

/** The machine's own fonts that Chromium needs for a text. */
async function systemFontsFor(page: Page, text: string, font: string): Promise<string[]> {
  const probe = await page.evaluateHandle(
    ([text, font]) => {
      const probe = Object.assign(document.createElement('p'), {id: 'probe', textContent: text});
      Object.assign(probe.style, {font, position: 'fixed'});
      document.body.appendChild(probe).getBoundingClientRect();
      return probe;
    },
    [text, font] as const,
  );
  const client = await page.context().newCDPSession(page);
  await client.send('DOM.enable');
  await client.send('CSS.enable');
  const {root} = await client.send('DOM.getDocument');
  const node = await client.send('DOM.querySelector', {nodeId: root.nodeId, selector: '#probe'});
  const {fonts} = await client.send('CSS.getPlatformFontsForNode', node);
  await client.detach();
  await probe.evaluate(element => element.remove());
  expect(fonts).not.toEqual([]);
  return fonts.filter(({isCustomFont}) => !isCustomFont).map(({familyName}) => familyName);
}
