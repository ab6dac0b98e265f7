import {cacheFont} from 'motion-backlot';
import {locale} from 'motion-backlot/i18n';

type Font = [family: string, file: string];

/** Every locale needs it, for the brand's name and for domains. */
const BRAND: Font = ['Space Grotesk', 'space-grotesk.woff2'];

/** What draws the letters that the brand's font lacks, by locale or language. */
const EXTRAS: Record<string, Font> = {
  ar: ['Tajawal', 'tajawal-arabic.woff2'],
  ja: ['MPlus', 'm-plus-japanese.woff2'],
  'en-XA': ['Space Grotesk Extended', 'space-grotesk-extended.woff2'],
};

const extra = EXTRAS[locale] ?? EXTRAS[new Intl.Locale(locale).language];
const fonts = extra ? [BRAND, extra] : [BRAND];

export const FONT_FAMILY = fonts.map(([family]) => `"${family}"`).join(', ');

/** Fetches the fonts of the active locale, and no others. */
export function loadFonts(): Promise<string[]> {
  return Promise.all(fonts.map(([family, file]) => cacheFont(family, `${DEMO_ORIGIN}/${file}`)));
}

export const CODE_FONT_FAMILY = 'JetBrains Mono';

export function loadCodeFont(): Promise<string> {
  return cacheFont(CODE_FONT_FAMILY, `${DEMO_ORIGIN}/jetbrains-mono.woff2`);
}
