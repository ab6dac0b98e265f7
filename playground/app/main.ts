import {languageCard} from './cards/language';
import {themeCard} from './cards/theme';
import {videoCard} from './cards/video';
import {restoreLocale} from './locale';

// The video waits for it, so that its scenes load in one language.
const localeRestored = restoreLocale();

document.querySelector('main')!.append(videoCard(localeRestored), languageCard(), themeCard());
