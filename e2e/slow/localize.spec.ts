// The way of docs/localize.md, on a project that was written in one language.
import {readFileSync} from 'node:fs';
import {pathToFileURL} from 'node:url';
import type {Finding} from '../../runtime/findings.js';
import {cli, type JobReport} from '../support/cli.js';
import {framesOf} from '../support/decode.js';
import {expect, test} from '../support/fixtures.js';
import {expectGlyphs, fontFile, inkIn} from '../support/ink.js';
import {copyStranger} from '../support/stranger.js';

test("a stranger's project goes from one language to three", async ({own, page}) => {
  const {project, env} = await copyStranger(own);
  const run = async (line: string, code = 0) =>
    JSON.parse((await cli(project, `${line} --json`, {code, env})).stdout);

  /** As a translator's tool fills in the file. */
  function translate(locale: string, texts: Record<string, string>): void {
    const file = `translations/${locale}.po`;
    const filled = readFileSync(project.path(file), 'utf8').replace(
      /(msgid "(.+)"\nmsgstr )".*"/g,
      (entry, start, source) => (source in texts ? `${start}"${texts[source]}"` : entry),
    );
    project.write({[file]: filled});
  }

  expect((await run('extract --write')).texts).toHaveLength(2);
  await run('export --format po --locale de,fr');
  translate('de', {'Harbour tour': 'Die Hafenrundfahrt', 'All aboard': 'Alle an {Bord}'});
  translate('fr', {'Harbour tour': 'Tour du port', 'All aboard': 'À bord \u{10abcd}'});
  const {problems} = await run('import translations/de.po translations/fr.po', 1);
  expect(problems).toMatchObject([{kind: 'placeholders', locale: 'de', key: 'title.allAboard'}]);

  const findings: Finding[] = (await run('review', 1)).findings;
  expect(findings.map(({locale, key, code}) => `${locale} ${key} ${code}`)).toEqual([
    'de title.allAboard UNTRANSLATED',
    'fr title.allAboard MISSING_GLYPH',
    'de title.harbourTour TEXT_OVERFLOW',
  ]);
  await page.setViewportSize({width: 1400, height: 720});
  await page.goto(pathToFileURL(project.path('output/review.html')).href);
  await expect(page.locator('figure rect')).toHaveCount(3);
  await page.screenshot({path: test.info().outputPath('review.png')});

  translate('de', {'All aboard': 'Alle an Bord'});
  translate('fr', {'All aboard': 'À bord !'});
  await run('import translations/de.po translations/fr.po');
  project.edit(
    'src/scenes/title.tsx',
    /<Txt( y=\{-110\}[^]*?)<\/Txt>/,
    '<FitTxt width={600}$1</FitTxt>',
  );
  project.edit('src/scenes/title.tsx', /^/, `import {FitTxt} from 'motion-backlot/scene';\n`);
  expect(await run('review')).toEqual({findings: []});

  const reports: JobReport[] = await run('render --locale all --strict');
  expect(reports.map(({locale, ok}) => ok && locale)).toEqual(['de', 'en', 'fr']);
  const [first] = framesOf(project.path('output/project.de.mp4'));
  await expectGlyphs(page, inkIn(first!, -50, 50), {
    text: 'Alle an Bord',
    font: fontFile('roboto'),
    size: 64,
  });
});
