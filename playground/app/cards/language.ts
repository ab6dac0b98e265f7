import {card} from '../card';
import {choice, type Option} from '../choice';
import {element} from '../element';
import {currentLocale, LOCALES, PSEUDO_LOCALE, setLocale, watchLocale} from '../locale';
import {describeProblem} from '../problem';
import source from './language.ts?raw';

/** Each language goes by its own name, so that its readers can find it. */
function optionFor(locale: string): Option<string> {
  if (locale === PSEUDO_LOCALE) return {value: locale, label: `Pseudo (${locale})`};
  const label = new Intl.DisplayNames(locale, {type: 'language'}).of(locale) ?? locale;
  return {value: locale, label, lang: locale};
}

export function languageCard(): HTMLElement {
  const problem = element('p', {className: 'problem', role: 'alert'});
  const picker = choice('Language', LOCALES.map(optionFor), locale => void pick(locale));
  watchLocale(locale => picker.show(locale));

  async function pick(locale: string): Promise<void> {
    problem.textContent = '';
    try {
      // #region shown
      // The dev server fills each scene's markers from
      // locales/*.yaml, and sends it again through HMR.
      await setLocale(locale);
      // #endregion
    } catch (error) {
      problem.replaceChildren(...describeProblem(error));
      picker.show(currentLocale());
    }
  }

  return card({
    title: 'Language',
    summary:
      'The copy, font, currency and direction of the video change with no reload, in the editor too. The pseudo-locale reveals text that is clipped or untranslated.',
    content: [picker.element, problem],
    sources: [source],
  });
}
