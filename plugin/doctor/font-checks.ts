// Whether each locale's text can be drawn. The machine's fonts stand in for any that a scene names, so
// scenes are played only for a locale that those cannot draw.
import type {Project} from '../loaded-project.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {explain, failed, ok, warning, type Check} from './check.js';
import {playText, type PlayedText} from './played-text.js';
import type {ProbePage} from './probe-page.js';

const MOST_NAMED = 8;
const ADD_FONT =
  'Load a font that has them with cacheFont, and add it to fontFamily. Or install one on this machine, such as Noto.';

export async function checkFonts(page: ProbePage, project: Project): Promise<Check[]> {
  const checks: Check[] = [];
  for (const locale of localesOf(project.context.dictionaries))
    checks.push(await checkLocale(page, project, locale));
  return checks;
}

export function localesOf({locales, locale}: Dictionaries): string[] {
  return locales.length ? locales : [locale];
}

async function checkLocale(page: ProbePage, project: Project, locale: string): Promise<Check> {
  const name = `Fonts (${locale})`;
  let texts: string;
  try {
    texts = textOf(project.context.dictionaries, locale);
  } catch (error) {
    return failed(name, ...explain(error, 'Mend the dictionary.'));
  }
  const lacking = await page.call('missingCharacters', texts || sampleOf(locale));
  if (!lacking.length)
    return ok(name, `Every character of ${texts ? 'its dictionary' : 'a sample'} can be drawn.`);

  const played = await playText(project, locale).catch((error: unknown) => [
    {shown: '', missing: [], spoken: '', unloaded: explain(error, '')[0]},
  ]);
  return judge(name, lacking, played);
}

function judge(name: string, lacking: string[], played: PlayedText[]): Check {
  const problem = `This machine has no font for ${nameCharacters(lacking)}`;
  const missing = [...new Set(played.flatMap(({missing}) => missing))];
  const isShown = lacking.some(character => played.some(({shown}) => shown.includes(character)));
  if (isShown && !missing.length)
    return ok(name, `${problem}, but the project's own fonts draw those that the video shows.`);

  const unloaded = played.find(({unloaded}) => unloaded)?.unloaded;
  if (unloaded)
    return warning(
      name,
      `${problem}, and the project's own fonts could not be tried offline: ${unloaded}`,
      'Run "npx motion-backlot sync", and then this again.',
    );
  if (missing.length)
    return failed(name, `The video shows boxes or gaps for ${nameCharacters(missing)}.`, ADD_FONT);
  if (lacking.every(character => played.some(({spoken}) => spoken.includes(character))))
    return ok(name, `${problem}, which are only spoken.`);
  return warning(name, `${problem}, and no text with them can be seen in the video.`, ADD_FONT);
}

function nameCharacters(characters: string[]): string {
  const more = characters.length - MOST_NAMED;
  return `"${characters.slice(0, MOST_NAMED).join('')}"${more > 0 ? ` and ${more} more` : ''}`;
}

/** Each character once. */
function textOf(dictionaries: Dictionaries, locale: string): string {
  const texts = dictionaries
    .filesFor(locale)
    .flatMap(file => dictionaries.open(file).list())
    .map(([, {text = ''}]) => text.normalize());
  return [...new Set(texts.join(''))].join('');
}

/** The language's name for itself. */
function sampleOf(locale: string): string {
  try {
    return new Intl.DisplayNames(locale, {type: 'language'}).of(locale)!;
  } catch {
    return locale;
  }
}
