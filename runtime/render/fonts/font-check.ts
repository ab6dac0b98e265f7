// Finds the text that was drawn in a fallback face.
import type {FindingDraft} from '../../findings.js';

// The browser chooses these, so none can be missing.
const GENERIC =
  /^(serif|sans-serif|monospace|cursive|fantasy|emoji|math|fangsong|system-ui|ui-[a-z-]+|-apple-system|-webkit-[a-z-]+|BlinkMacSystemFont)$/i;
const FAMILY = /"((?:[^"\\]|\\.)*)"|[^",\s][^,]*/g;
const STAND_INS = ['monospace', 'serif', 'sans-serif'];
const MOST_VERDICTS = 1000;

interface DrawnText {
  scene: string;
  font: string;
  text: string;
}

export class FontCheck {
  readonly #drawn = new Map<string, DrawnText>();
  /** Most frames show the texts of the one before. */
  readonly #verdicts = new Map<string, FindingDraft | undefined>();
  readonly #parser = document.createElement('p').style;
  readonly #ruler = new OffscreenCanvas(1, 1).getContext('2d')!;
  readonly #installed = new Map<string, boolean>();
  /** By family in lower case: whether one of its faces has failed. */
  #declared = new Map<string, boolean>();

  note(scene: string, font: string, text: string): void {
    const key = `${scene}\n${font}`;
    const drawn = this.#drawn.get(key);
    if (drawn) drawn.text += text;
    else this.#drawn.set(key, {scene, font, text});
  }

  /** To call when faces have come or failed. */
  reconsider(): void {
    this.#verdicts.clear();
    this.#declared = new Map();
    for (const {family, status} of document.fonts) {
      const name = family.replace(/^(["'])(.*)\1$/, '$2').toLowerCase();
      this.#declared.set(name, this.#declared.get(name) === true || status === 'error');
    }
  }

  /** Forgets what was drawn so far. */
  clear(): void {
    this.#drawn.clear();
  }

  /** What is wrong with the text drawn since `clear`. */
  faults(): FindingDraft[] {
    if (this.#verdicts.size > MOST_VERDICTS) this.#verdicts.clear();
    return [...this.#drawn].flatMap(([face, drawn]) => {
      const key = `${face}\n${drawn.text}`;
      if (!this.#verdicts.has(key)) this.#verdicts.set(key, this.#faultOf(drawn));
      return this.#verdicts.get(key) ?? [];
    });
  }

  #faultOf({scene, font, text}: DrawnText): FindingDraft | undefined {
    this.#parser.font = font;
    const {fontFamily, fontStyle, fontWeight} = this.#parser;
    const fontOf = (families: string[]): string =>
      `${fontStyle} ${fontWeight} 200px ${families.map(quoted).join()}`;
    const families = familiesIn(fontFamily);
    const subject = (family: string): string => `The font "${family}" in the scene ${scene}`;

    const failed = families.find(
      (family, rank) =>
        this.#declared.get(family.toLowerCase()) &&
        !document.fonts.check(fontOf([family]), text) &&
        !(rank > 0 && this.#draws(fontOf(families.slice(0, rank)), text)),
    );
    if (failed) {
      const message = `${subject(failed)} did not load, so its text is in another face. Check the URLs in its @font-face.`;
      return {code: 'FONT_FAILED', message, scene};
    }
    // Those after the first are meant as stand-ins, and few machines have them all.
    const [first] = families;
    if (!first || GENERIC.test(first) || this.#declared.has(first.toLowerCase())) return undefined;
    if (this.#isInstalled(first)) return undefined;
    const message = `${subject(first)} is neither declared nor installed, so its text is in another face. Check the name, and that its stylesheet loads.`;
    return {code: 'FONT_MISSING', message, scene};
  }

  /** True if no character is left to a later family. Each would be as wide as in a stand-in. */
  #draws(font: string, text: string): boolean {
    const isLeft = (character: string): boolean =>
      STAND_INS.every(
        next =>
          this.#measure(`${font}, ${next}`, character).width ===
          this.#measure(font.replace(/(?<=200px ).*/, next), character).width,
      );
    return ![...new Set(text.match(/\p{L}/gu))].some(isLeft);
  }

  /** No API lists fonts, but a missing one measures as whatever follows it in the list. */
  #isInstalled(family: string): boolean {
    if (!this.#installed.has(family)) {
      const sizeIn = (list: string): string => {
        const {width, fontBoundingBoxAscent} = this.#measure(`200px ${list}`, 'mwil 10 ,');
        return `${width} ${fontBoundingBoxAscent}`;
      };
      const differsFrom = (next: string): boolean =>
        sizeIn(`${quoted(family)}, ${next}`) !== sizeIn(next);
      this.#installed.set(family, STAND_INS.some(differsFrom));
    }
    return this.#installed.get(family)!;
  }

  #measure(font: string, text: string): TextMetrics {
    this.#ruler.font = font;
    return this.#ruler.measureText(text);
  }
}

export function invalidFamily(family: string, scene: string): FindingDraft {
  return {
    code: 'FONT_MISSING',
    message: `The font "${family}" in the scene ${scene} is not valid CSS, so its text is in another face. Put quotes inside the string around a name with digits or signs.`,
  };
}

function familiesIn(list: string): string[] {
  return [...list.matchAll(FAMILY)].map(([bare, inner]) => inner?.replace(/\\(.)/g, '$1') ?? bare);
}

function quoted(family: string): string {
  return GENERIC.test(family) ? family : JSON.stringify(family);
}
