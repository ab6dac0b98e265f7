// Where a text's letters are, and which of them no font has.
import type {Drawn} from '../../motion-canvas/drawn-nodes.js';
import {hullOf, type Box} from './geometry.js';

type LaidOut = Extract<Drawn, {element: HTMLElement}>;

// Unassigned, so that any font draws them as it draws what it lacks.
const NO_CHARACTERS = ['\u0378', '\u{10fffd}'];
const NEEDS_GLYPH = /[^\s\p{Cc}\p{Default_Ignorable_Code_Point}\p{Cf}]/gu;
const PROBE_SIZE = 32;

export interface Ink {
  /** In the node's own space. */
  lines: Box[];
  fontSize: number;
}

/** Letters in one font, given as the `font` of a canvas. */
export interface Run {
  text: string;
  font: string;
}

export function runsOf({spans}: LaidOut): Run[] {
  return spans.map(span => ({text: span.textContent, font: fontOf(getComputedStyle(span))}));
}

export class InkReader {
  readonly #context = new OffscreenCanvas(2 * PROBE_SIZE, 2 * PROBE_SIZE).getContext('2d', {
    willReadFrequently: true,
  })!;
  readonly #isMissing = new Map<string, boolean>();

  /** To call when faces have loaded. */
  forget(): void {
    this.#isMissing.clear();
  }

  inkOf(drawn: LaidOut): Ink {
    const origin = drawn.element.getBoundingClientRect();
    const [x, y] = [origin.left + origin.width / 2, origin.top + origin.height / 2];
    const range = document.createRange();
    const lines = new Map<number, Box>();
    let fontSize = 0;
    for (const span of drawn.spans) {
      const style = getComputedStyle(span);
      this.#context.font = fontOf(style);
      const metrics = this.#context.measureText(span.textContent);
      // Some fonts draw nothing for what they lack, and such a text must still be looked at.
      const hasInk = metrics.actualBoundingBoxAscent + metrics.actualBoundingBoxDescent > 0;
      const ascent = hasInk ? metrics.actualBoundingBoxAscent : metrics.fontBoundingBoxAscent;
      fontSize = Math.max(fontSize, parseFloat(style.fontSize));
      for (const part of span.childNodes) {
        if (!part.textContent?.trim()) continue;
        range.selectNodeContents(part);
        for (const rect of range.getClientRects()) {
          const baseline = rect.top + metrics.fontBoundingBoxAscent - y;
          const box = {
            left: rect.left - x,
            right: rect.right - x,
            top: baseline - ascent,
            bottom: baseline + metrics.actualBoundingBoxDescent,
          };
          const line = Math.round(baseline);
          lines.set(line, hullOf([box, lines.get(line) ?? box]));
        }
      }
    }
    return {lines: [...lines.values()], fontSize};
  }

  missingIn(runs: Run[]): string[] {
    const missing = runs.flatMap(({text, font}) => {
      const characters = new Set(text.normalize().match(NEEDS_GLYPH));
      return [...characters].filter(character => this.#lacks(atProbeSize(font), character));
    });
    return [...new Set(missing)];
  }

  isMonospace({font}: Run): boolean {
    this.#context.font = atProbeSize(font);
    const [narrow, wide] = ['i', 'm'].map(letter => this.#context.measureText(letter).width);
    return narrow === wide;
  }

  #lacks(font: string, character: string): boolean {
    const key = `${font} ${character}`;
    if (!this.#isMissing.has(key)) {
      this.#context.font = font;
      const widthOf = (text: string): number => this.#context.measureText(text).width;
      const isLike = (other: string): boolean =>
        widthOf(other) === widthOf(character) &&
        this.#pixelsOf(other) === this.#pixelsOf(character);
      this.#isMissing.set(key, NO_CHARACTERS.some(isLike));
    }
    return this.#isMissing.get(key)!;
  }

  #pixelsOf(text: string): string {
    const side = 2 * PROBE_SIZE;
    this.#context.clearRect(0, 0, side, side);
    this.#context.fillText(text, PROBE_SIZE / 2, 1.4 * PROBE_SIZE);
    return new Uint32Array(this.#context.getImageData(0, 0, side, side).data.buffer).join();
  }
}

function fontOf({fontStyle, fontWeight, fontSize, fontFamily}: CSSStyleDeclaration): string {
  return `${fontStyle} ${fontWeight} ${fontSize} ${fontFamily}`;
}

function atProbeSize(font: string): string {
  return font.replace(/[\d.]+px/, `${PROBE_SIZE}px`);
}
