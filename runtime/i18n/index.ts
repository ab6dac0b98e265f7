export {direction, locale, locales} from './backlot.slot.js';
export {format, type MessageValues} from './format.js';
export {formatRich, type RichValues} from './format-rich.js';
export {setLocale} from './set-locale.js';
