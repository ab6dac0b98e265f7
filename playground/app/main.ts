import {cacheCard} from './cards/cache';
import {hostCard} from './cards/host';
import {installCard} from './cards/install';
import {quoteCard} from './cards/quote';
import {themeCard} from './cards/theme';
import {videoCard} from './cards/video';
import {restoreLocale} from './locale';

// The video waits for it, so that its scenes load in one language.
const localeRestored = restoreLocale();

document
  .querySelector('main')!
  .append(
    videoCard(localeRestored),
    cacheCard(),
    hostCard(),
    quoteCard(),
    themeCard(),
    installCard(),
  );
