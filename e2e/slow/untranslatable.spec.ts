// What `extract` writes, in a locale that translates only some of it.
import {cli, films} from '../support/cli.js';
import {expectDrawn, recordDrawnText} from '../support/drawn-text.js';
import {openEditor, openTab} from '../support/editor.js';
import {expect, test} from '../support/fixtures.js';
import {createProject} from '../support/project.js';
import {startDevServer} from '../support/vite.js';

test('a marked text needs no translation, and a broken tag does not stop the editor', async ({
  page,
  own,
}) => {
  const scene = `view.fill('white').fontSize(10);
    view.add(<Txt y={-30} text="camera.gd" />);
    view.add(<Txt text="we keep this motto" />);
    view.add(<Txt y={30}>A <Txt.b>red</Txt.b> boat</Txt>);
    yield* waitFor(3);`;
  const project = own(
    createProject(films({film: {scenes: [scene], shared: {size: {x: 320, y: 120}}}})),
  );
  await cli(project, 'extract --write');
  const german = `film1.aRedBoat: Ein <b>rotes</b> Boot`;
  project.write({'locales/de.yaml': `${german}\nfilm1.weKeepThisMotto: we keep this motto`});
  async function untranslated(code: number): Promise<string[]> {
    const {findings} = JSON.parse((await cli(project, 'review --json', {code})).stdout);
    return findings.map(({code, key}) => `${code} ${key}`);
  }
  expect(await untranslated(1)).toEqual(['UNTRANSLATED film1.weKeepThisMotto']);
  project.edit('locales/en.yaml', 'this motto', 'this motto # do not translate');
  project.write({'locales/de.yaml': german});
  expect(await untranslated(0)).toEqual([]);
  await cli(project, 'check');
  await cli(project, 'render --locale de --strict --range 0-0.1');

  await recordDrawnText(page);
  await openEditor(page, own(await startDevServer(project)).url);
  const {pane, choose} = await openTab(page);
  await choose('de');
  await expectDrawn(page, 'rotes');
  await expect(pane.getByLabel('Missing keys')).toBeHidden();
  await expect(pane.getByLabel('Problems')).toBeHidden();

  await page.evaluate(() => drawnTexts.clear());
  project.write({'locales/de.yaml': german.replace('</b>', '')});
  for (const text of ['red', 'camera.gd']) await expectDrawn(page, text);
  await expect(pane.getByLabel('Problems')).toContainText('"film1.aRedBoat" at locales/de.yaml:1');
});
