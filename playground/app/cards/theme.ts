import {card} from '../card';
import {choice} from '../choice';
import {shownIn} from '../excerpt';
import {settings} from '../settings';
import settingsSource from '../settings.ts?raw';
import source from './theme.ts?raw';

const THEMES = [
  {value: 'system', label: 'System'},
  {value: 'light', label: 'Light'},
  {value: 'dark', label: 'Dark'},
];

export function themeCard(): HTMLElement {
  const picker = choice('Theme', THEMES, pick);

  function apply(): void {
    const saved = settings.get('playground.theme');
    const theme = THEMES.find(({value}) => value === saved)?.value ?? 'system';
    document.documentElement.dataset.theme = theme;
    picker.show(theme);
  }

  // #region shown
  function pick(theme: string): void {
    settings.set('playground.theme', theme);
    apply();
  }
  settings.onExternalChange(apply);
  // #endregion
  apply();

  return card({
    title: 'Remembered settings',
    summary:
      'The theme, the language and the quote form outlast a reload. Open this page in a second tab and watch it follow.',
    content: [picker.element],
    code: shownIn(settingsSource, source),
  });
}
