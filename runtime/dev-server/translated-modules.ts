// Each translated module of the editor tells this its locale and its stand-ins as it loads.
import type {EditorTexts, ModuleTexts, StandIn} from '../i18n/editor-texts.js';

// Signals format on every frame.
const MOST_FORMATTED = 1000;

const modules = new Map<string, ModuleTexts>();
/** What `format` has made of stand-ins, and so is one too. */
const formatted = new Set<string>();

export const moduleWatch: {
  onLoad?: (texts: ModuleTexts) => void;
  onStandInsChanged?: () => void;
  whenOfOneLocale?: () => Promise<void>;
} = {};

export function noteModule(texts: ModuleTexts): void {
  if (modules.get(texts.module)?.standIns.length) formatted.clear();
  modules.set(texts.module, texts);
  moduleWatch.onLoad?.(texts);
  moduleWatch.onStandInsChanged?.();
}

/** `urls` are of modules that nothing imports any more. */
export function forgetModules(urls: string[]): void {
  for (const name of modules.keys())
    if (urls.some(url => url.split('?')[0]!.endsWith(name.replace(/^(\.\.\/)*/, '/'))))
      modules.delete(name);
  moduleWatch.onStandInsChanged?.();
}

export function loadedModules(): ModuleTexts[] {
  return [...modules.values()];
}

export function listStandIns(): StandIn[] {
  return loadedModules().flatMap(({standIns}) => standIns);
}

export function holdsStandIn(text: string): boolean {
  const standIns = listStandIns().map(standIn => standIn.text);
  return standIns.length > 0 && [...standIns, ...formatted].some(part => holdsWords(text, part));
}

/** "OK" is not in "OKAY". Scripts without case are written without spaces often enough to count anywhere. */
function holdsWords(text: string, part: string): boolean {
  const words = part.trim();
  const at = words ? text.indexOf(words) : -1;
  return at >= 0 && !/\p{Cased}/u.test((text[at - 1] ?? '') + (text[at + words.length] ?? ''));
}

/** The children that `formatRich` gives are known by the longest text among them. */
function noteResult(result: unknown): void {
  if (formatted.size >= MOST_FORMATTED) formatted.clear();
  const texts = [result].flat().filter(part => typeof part === 'string');
  formatted.add(texts.sort((a, b) => b.length - a.length)[0] ?? '');
}

export const editorTexts: EditorTexts = {
  recover({message, values, problem}, compile) {
    for (const {formattables, standIns, defaultLocale} of modules.values()) {
      const known = formattables.find(({text}) => text === message);
      if (!known && !standIns.some(({text}) => text === message)) continue;
      const text = known?.fallback ?? message;
      if (known && !standIns.some(standIn => standIn.problem.startsWith(known.place))) {
        standIns.push({text, problem: `${known.place}: ${problem}`});
        moduleWatch.onStandInsChanged?.();
      }
      try {
        const result = compile(text, defaultLocale)(values);
        noteResult(result);
        return result;
      } catch {
        return text;
      }
    }
    return undefined;
  },
  noteFormatted(message, result) {
    if (listStandIns().some(({text}) => text === message)) noteResult(result);
  },
  standInLocaleOf: text => (holdsStandIn(text) ? loadedModules()[0]!.defaultLocale : undefined),
  whenOfOneLocale: async () => moduleWatch.whenOfOneLocale?.(),
};
