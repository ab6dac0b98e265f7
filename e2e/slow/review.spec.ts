import {readFileSync} from 'node:fs';
import {pathToFileURL} from 'node:url';
import type {Finding} from '../../runtime/findings.js';
import {expectAccessible} from '../support/axe.js';
import {cli, films} from '../support/cli.js';
import {openEditor} from '../support/editor.js';
import {expect, test} from '../support/fixtures.js';
import {FAULTS, MARKUP, plantedFiles} from '../support/planted.js';
import {createProject, type Project} from '../support/project.js';
import {startDevServer} from '../support/vite.js';

async function review(project: Project, flags: string, code: number): Promise<Finding[]> {
  const printed = JSON.parse((await cli(project, `review --json ${flags}`, {code})).stdout);
  expect(printed).toEqual({findings: expect.any(Array)});
  return printed.findings;
}

const summaryOf = (findings: Finding[]) =>
  findings.map(({locale, key, code}) => `${locale} ${key} ${code}`);

test('planted faults are found, and nothing else', async ({own, page, errors}) => {
  const project = own(createProject(plantedFiles()));
  const findings = await review(project, '', 1);
  const of = (key: string) => findings.find(finding => finding.key === key)!;
  // The worst first: letters that are lost or hit, and then boxes that are out of place.
  const summary = summaryOf(findings);
  const overflows = (keys: string) => keys.split(' ').map(key => `de ${key} TEXT_OVERFLOW`);
  const overlaps = (keys: string) => keys.split(' ').map(key => `de ${key} TEXT_OVERLAP`);
  const letters = [
    ...overflows('frame parent backdrop clip camera pushes code latex painted markup'),
    ...overlaps('overlap touches crosses pans'),
  ];
  const boxes = [...overflows('wider leaves'), ...overlaps('covers')];
  expect(summary.splice(2, letters.length).sort()).toEqual(letters.sort());
  expect(summary.splice(2, boxes.length).sort()).toEqual(boxes.sort());
  expect(summary).toEqual([
    'de missing UNTRANSLATED',
    'de glyph MISSING_GLYPH',
    'de same UNTRANSLATED',
    'de small TEXT_TOO_SMALL',
    'de fast TOO_FAST_TO_READ',
  ]);
  expect(findings.indexOf(of('frame'))).toBeLessThan(findings.indexOf(of('clip')));
  expect(of('parent')).toEqual({
    maxLength: expect.closeTo(23, -0.7),
    code: 'TEXT_OVERFLOW',
    message: expect.stringMatching(
      /^"Jetzt zahlungspflichtig bestellen" \(parent\) runs out of its box/,
    ),
    project: 'film',
    locale: 'de',
    scene: 'film2',
    frame: expect.closeTo(81, -1),
    time: expect.closeTo(2.7, 0),
    key: 'parent',
    text: FAULTS.parent![2],
  });
  expect(of('glyph').message).toContain('U+10ABCD');
  expect(of('wider').message).toMatch(/makes its box \d+ px larger than the picture/);
  expect(of('covers').message).toContain('makes its box grow into a picture');
  expect(of('pushes').message).toContain('pushes "10 euros" past the edge of a clip');

  await test.step('the report', async () => {
    const requests: string[] = [];
    page.on('request', request => requests.push(request.url()));
    const url = pathToFileURL(project.path('output/review.html')).href;
    await page.goto(url);
    const rows = page.locator('tbody tr:visible');
    await expect(page.locator('thead th')).toHaveText([
      /Moment/,
      /English/,
      /German.*22 findings/s,
      /French/,
    ]);
    await expect(rows.nth(1).locator('[lang]')).toHaveText(FAULTS.parent!.slice(1) as string[]);
    await expect(page.getByText(MARKUP, {exact: true})).toHaveCount(1);
    // Only what is never seen has no picture, and a list that is built line by line has one.
    await expect(rows.locator('th', {hasText: 'No picture'})).toHaveText([
      /^invisible/,
      /^covered/,
    ]);
    await expect(rows.filter({hasText: 'Another point'})).toHaveCount(1);
    await expect(rows.filter({hasText: 'Never at rest'}).locator('img')).toHaveCount(3);
    await expect(page.locator('.summary li')).toHaveText(
      findings.map(({code}) => new RegExp(code)),
    );

    // The outline lies around the letters.
    const cell = rows.nth(1).locator('[data-locale=de]');
    const [picture, outline] = [
      await cell.locator('img').boundingBox(),
      await cell.locator('rect').boundingBox(),
    ];
    await expect(cell.locator('img')).toHaveJSProperty('naturalWidth', 1280);
    const ink = await cell.locator('img').evaluate((image: HTMLImageElement) => {
      const context = new OffscreenCanvas(400, 225).getContext('2d')!;
      context.drawImage(image, 0, 0, 400, 225);
      const {data} = context.getImageData(0, 0, 400, 225);
      const xs = [...Array(400 * 225).keys()].filter(at => data[4 * at]! > 140).map(at => at % 400);
      return [Math.min(...xs), Math.max(...xs)];
    });
    const scale = 400 / picture!.width;
    expect(Math.abs((outline!.x - picture!.x) * scale + 3 - ink[0]!)).toBeLessThan(5);
    expect(Math.abs((outline!.x + outline!.width - picture!.x) * scale - 3 - ink[1]!)).toBeLessThan(
      5,
    );
    await page.locator('.summary li', {hasText: '(parent)'}).getByRole('link').click();
    await expect(cell.locator('rect')).toBeInViewport();
    await page.goto(url);
    await expectAccessible(page);

    await page.keyboard.press('Tab');
    await page.keyboard.type('Ger');
    await expect(page.locator('thead th:visible')).toHaveCount(3);
    await page.keyboard.press('Tab');
    await page.keyboard.type('UNT');
    await expect(rows).toHaveCount(2);
    await page.keyboard.press('Tab');
    await page.keyboard.type('next TIME');
    await expect(rows).toHaveCount(1);
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await expect(page.locator(':focus')).toContainText('is the same as in en');
    await expect(page.locator(':focus')).toBeInViewport();
    expect(requests.filter(sent => !sent.startsWith('data:'))).toEqual([url, url]);
    expect(errors).toEqual([]);
  });

  await test.step("the editor's tab lists those of its locale, and seeks", async () => {
    const server = own(await startDevServer(project));
    await openEditor(page, server.url);
    await page.getByTitle('Backlot').click();
    const list = page.getByLabel('Findings').getByRole('button');
    const locale = page.locator('#backlot-pane').getByRole('combobox');
    await expect(locale).toBeVisible();
    await expect(list).toHaveCount(0);
    await locale.selectOption({label: 'de'});
    await expect(list).toHaveCount(22);
    await list.nth(5).click();
    await page.waitForFunction(
      time => Math.abs(editorPlayer()!.status.time - time) < 0.05,
      findings[5]!.time!,
    );

    await review(project, '--locale de --accept TEXT_OVERFLOW,same', 1);
    await expect(list).toHaveCount(9);
    await page.goto('about:blank');
  });

  await test.step('what is accepted stays quiet until its text changes', async () => {
    expect(
      JSON.parse(readFileSync(project.path('backlot.accepted.json'), 'utf8')).accepted,
    ).toHaveLength(13);
    project.edit('locales/de.json', 'bestellen', 'einkaufen');
    const left = await review(project, '--locale de --range 0-10', 1);
    expect(left.map(({key}) => key)).toEqual(['missing', 'parent']);
  });
});

test("rows are compared with the project's own variables", async ({own}) => {
  const card = {
    imports: `import {format} from 'motion-backlot/i18n';`,
    shared: {size: {x: 640, y: 360}},
    scenes: [
      `const name = useScene().variables.get('name', 'Ada')();
      view.add([<Txt text={format('<< hello | translate >>', {name})} />, <Txt text={name} y={100} fontSize={20} />]);
      yield* waitFor(3);`,
    ],
  };
  const other = {
    scenes: [`view.add(<Txt text="Still in English here" fontSize={9} />); yield* waitFor(1);`],
  };
  const project = own(
    createProject({
      ...films({card, other}),
      'locales/en.yaml': 'hello: Hello, {name}!',
      'locales/de.yaml': 'hello: Guten Tag, {name}!',
      'rows.csv': 'name\nBo\nthe whole sales team\nthe board of directors and their guests\n',
    }),
  );
  const findings = await review(project, '--project card --data rows.csv', 1);
  expect(findings.map(({locale, row, key, code}) => `${locale} ${row} ${key} ${code}`)).toEqual([
    'de 3 hello TEXT_OVERFLOW',
    'en 3 hello TEXT_OVERFLOW',
    'de 2 hello TEXT_OVERFLOW',
  ]);

  const {stdout} = await cli(project, 'review', {code: 1});
  expect(stdout).toMatch(
    /^other\.de: UNTRANSLATED \(scene other1, 0\.0 s\): "Still in English here" is in no dictionary.*\n1 finding\./m,
  );
});
