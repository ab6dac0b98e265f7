import {choice, type Option} from './choice';
import {element} from './element';
import {captioned} from './field';
import {currentLocale, listLocales, PSEUDO_LOCALE, setLocale, watchLocale} from './locale';
import {describeProblem} from './problem';

/** Each language goes by its own name, so that its readers can find it. */
function optionFor(locale: string): Option<string> {
  if (locale === PSEUDO_LOCALE) return {value: locale, label: `Pseudo (${locale})`};
  const label = new Intl.DisplayNames(locale, {type: 'language'}).of(locale) ?? locale;
  return {value: locale, label, lang: locale};
}

export function languagePicker(): HTMLElement {
  const problem = element('p', {className: 'problem', role: 'alert'});
  const picker = choice<string>('Language', [], locale => void pick(locale));
  watchLocale(locale => {
    picker.offer(listLocales().map(optionFor));
    picker.show(locale);
  });

  async function pick(locale: string): Promise<void> {
    problem.textContent = '';
    try {
      // #region shown
      // Fills the scenes from locales/*.yaml.
      await setLocale(locale);
      // #endregion
    } catch (error) {
      problem.replaceChildren(...describeProblem(error));
      picker.show(currentLocale());
    }
  }

  return element('div', {}, captioned(picker.element), problem);
}
