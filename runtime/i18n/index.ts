export {direction, locale, locales} from './backlot.slot.js';
export {format, type MessageValues} from './format.js';
export {setLocale} from './set-locale.js';
