// Joins what a `draw` method writes into lines, as `Code` writes each token by itself.
import {FAINTEST} from '../../motion-canvas/drawn-nodes.js';
import type {OwnDrawing, Writing} from '../../motion-canvas/own-drawing.js';
import {hullOf, scaleOf, transform, transformPoint, type Box} from './geometry.js';

/** In ems. Pieces that lie further apart are texts of their own. */
const WIDEST_GAP = 0.7;
const LETTER = /\p{L}/u;

export interface WrittenLine {
  text: string;
  font: string;
  /** In the node's own space, as `fontSize` is. */
  ink: Box;
  fontSize: number;
  alpha: number;
}

const linesByDrawing = new WeakMap<OwnDrawing, WrittenLine[]>();
const ruler = new OffscreenCanvas(1, 1).getContext('2d')!;

/** Only those with a letter. */
export function writtenLinesOf(drawing: OwnDrawing): WrittenLine[] {
  if (!linesByDrawing.has(drawing)) {
    const seen = drawing.writings.filter(({alpha}) => alpha >= FAINTEST);
    linesByDrawing.set(drawing, seen.some(({text}) => LETTER.test(text)) ? join(seen) : []);
  }
  return linesByDrawing.get(drawing)!;
}

function join(writings: Writing[]): WrittenLine[] {
  const lines: (Omit<WrittenLine, 'ink'> & {inks: Box[]; end: number; y: number})[] = [];
  for (const writing of writings) {
    const {text, alpha, style, matrix} = writing;
    const {ink, start, end, y} = measure(writing);
    const fontSize = parseFloat(/[\d.]+px/.exec(style.font)?.[0] ?? '10') * scaleOf(matrix);
    const inks = text.trim() ? [ink] : [];
    const last = lines.at(-1);
    const gap = last && Math.abs(last.y - y) < 0.1 * fontSize ? (start - last.end) / fontSize : NaN;
    if (last && Math.abs(gap) < WIDEST_GAP) {
      last.text += (gap > 0.15 ? ' ' : '') + text;
      last.inks.push(...inks);
      Object.assign(last, {end, alpha: Math.max(alpha, last.alpha)});
    } else lines.push({text, font: style.font, fontSize, alpha, inks, end, y});
  }
  return lines
    .filter(({text}) => LETTER.test(text))
    .map(({text, font, fontSize, alpha, inks}) => ({
      text: text.trim(),
      font,
      fontSize,
      alpha,
      ink: hullOf(inks),
    }));
}

/** `start` and `end` are where the pen is before and after it. */
function measure({text, x, y, maxWidth, matrix, style}: Writing): {
  ink: Box;
  start: number;
  end: number;
  y: number;
} {
  const metrics = Object.assign(ruler, style).measureText(text);
  const squeeze = Math.min(1, (maxWidth ?? Infinity) / metrics.width || 1);
  const width = metrics.width * squeeze;
  const endAlign = style.direction === 'rtl' ? 'start' : 'end';
  const shareBefore = {center: 0.5, right: 1, [endAlign]: 1}[style.textAlign] ?? 0;
  const [start, level] = transformPoint([x - shareBefore * width, y], matrix);
  const [end] = transformPoint([x + (1 - shareBefore) * width, y], matrix);
  // The browser counts spaces at the start as ink.
  const indent = shareBefore ? 0 : ruler.measureText(/^\s*/.exec(text)![0]).width;
  const ink = {
    left: x + Math.max(-metrics.actualBoundingBoxLeft, indent || -Infinity) * squeeze,
    right: x + metrics.actualBoundingBoxRight * squeeze,
    top: y - metrics.actualBoundingBoxAscent,
    bottom: y + metrics.actualBoundingBoxDescent,
  };
  return {ink: transform(ink, matrix), start, end, y: level};
}
