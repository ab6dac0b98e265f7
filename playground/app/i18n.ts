// Vite 5 accepts hot updates only of a relative import, and locale.ts must accept these.
export {locale, locales, setLocale} from 'motion-backlot/i18n';
