// Hashes what cannot be told from its calls: pictures, glyphs, and canvases that others have filled.
import {Hash} from './hash.js';

const BITMAP = /^[^?#]*\.(png|jpe?g|webp|avif|gif)($|[?#])/i;
const VECTOR_SIDE = 2048;
const MOST_ENLARGED = 16;
const GLYPH_SIZE = 32;
const WIDEST_TEXT = 8192;
const MOST_TEXTS = 20_000;

/* eslint-disable @typescript-eslint/unbound-method -- taken before they are wrapped */
const {drawImage, fillText, getImageData, clearRect, measureText} =
  OffscreenCanvasRenderingContext2D.prototype;
const {set: setFont} = Object.getOwnPropertyDescriptor(
  OffscreenCanvasRenderingContext2D.prototype,
  'font',
)!;
/* eslint-enable @typescript-eslint/unbound-method */

let sheet: OffscreenCanvasRenderingContext2D | undefined;
let textSheet: OffscreenCanvasRenderingContext2D | undefined;
const hashesByFont = new Map<string, Map<string, Hash>>();
const hashesByFace = new Map<string, Map<string, Hash>>();
let textCount = 0;

function createSheet(width: number, height: number): OffscreenCanvasRenderingContext2D {
  return new OffscreenCanvas(width, height).getContext('2d', {willReadFrequently: true})!;
}

export function hashPixels(source: CanvasImageSource, width: number, height: number): Hash {
  if (!width || !height) return new Hash();
  if (sheet?.canvas.width !== width || sheet.canvas.height !== height)
    sheet = createSheet(width, height);
  clearRect.call(sheet, 0, 0, width, height);
  Reflect.apply(drawImage, sheet, [source, 0, 0, width, height]);
  try {
    return new Hash().pixels(getImageData.call(sheet, 0, 0, width, height));
  } catch {
    // It is from a host that allows no reading, so a frame that shows it cannot be encoded either.
    sheet = undefined;
    return new Hash().number(performance.timeOrigin + performance.now());
  }
}

/** An SVG can be drawn larger than it says, so whatever may be one is looked at enlarged. */
export function hashImage(image: HTMLImageElement): Hash {
  const {currentSrc: url, naturalWidth: width, naturalHeight: height} = image;
  if (url.startsWith('data:')) return new Hash().text(url);
  const enlarged = Math.min(Math.ceil(VECTOR_SIDE / Math.max(width, height)), MOST_ENLARGED);
  const scale = BITMAP.test(url) ? 1 : enlarged;
  return hashPixels(image, width * scale, height * scale).word(width);
}

/**
 * Of a text as this font draws it, at one size. That covers the face's file, its ligatures and any
 * fallback, wherever they came from. It also starts the loads that painting the text would.
 */
export function hashGlyphs(font: string, text: string): Hash {
  let hashes = hashesByFont.get(font);
  if (!hashes) {
    const face = faceOf(font);
    hashes = hashesByFace.get(face) ?? new Map<string, Hash>();
    hashesByFace.set(face, hashes);
    hashesByFont.set(font, hashes);
    textCount++;
  }
  let hash = hashes.get(text);
  if (!hash) {
    hashes.set(text, (hash = drawGlyphs(faceOf(font), text)));
    textCount++;
  }
  if (textCount > MOST_TEXTS) forgetGlyphs();
  return hash;
}

/** To call when faces have come or gone. */
export function forgetGlyphs(): void {
  hashesByFont.clear();
  hashesByFace.clear();
  textCount = 0;
}

function faceOf(font: string): string {
  return font.replace(/[\d.e+-]+px/, `${GLYPH_SIZE}px`);
}

function drawGlyphs(face: string, text: string): Hash {
  const height = 2 * GLYPH_SIZE;
  textSheet ??= createSheet(WIDEST_TEXT, height);
  setFont!.call(textSheet, face);
  const {width: advance} = measureText.call(textSheet, text);
  const width = Math.min(Math.ceil(advance) + GLYPH_SIZE, WIDEST_TEXT);
  clearRect.call(textSheet, 0, 0, width, height);
  fillText.call(textSheet, text, GLYPH_SIZE / 2, 1.4 * GLYPH_SIZE, WIDEST_TEXT - GLYPH_SIZE);
  return new Hash().number(advance).pixels(getImageData.call(textSheet, 0, 0, width, height));
}
