import {createRequire} from 'node:module';

const require = createRequire(import.meta.url);

/** Files by URL path. They stay in their packages, as the Japanese one alone is 600 kB. */
export const PACKAGED_FONTS: Record<string, string> = {
  '/jetbrains-mono.woff2': fontFile('jetbrains-mono', 'latin'),
  '/m-plus-japanese.woff2': fontFile('m-plus-1p', 'japanese'),
  '/space-grotesk-extended.woff2': fontFile('space-grotesk', 'latin-ext'),
  '/tajawal-arabic.woff2': fontFile('tajawal', 'arabic'),
};

function fontFile(name: string, subset: string): string {
  return require.resolve(`@fontsource/${name}/files/${name}-${subset}-500-normal.woff2`);
}
