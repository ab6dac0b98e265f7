// `Txt` is laid out with no language and always from the left, with each span as an island. It also
// draws a wrapped line from its first letter's left edge, which from right to left is the wrong end.
import {Layout, Txt, type Node} from '@motion-canvas/2d';
import type {Direction} from '../text/direction.js';
import {runText} from '../text/run-text.js';
import type {Run} from '../text/runs.js';
import {rulesOf, textLocale, type TextRules} from '../text/text-rules.js';
import {
  isLeaf,
  letterSpacingOf,
  linesOf,
  neighboursOf,
  paragraphOf,
  type Leaf,
} from './text-leaves.js';

type Context = CanvasRenderingContext2D;

interface TxtInternals {
  applyFlex: (this: Txt) => void;
}

interface LeafInternals {
  draw: (this: Leaf & LeafInternals, context: Context) => void;
  applyStyle(context: Context): void;
  requestFontUpdate(): void;
}

const rulesByLeaf = new WeakMap<Leaf, TextRules | undefined>();
const patched = new WeakSet<object>();

/** For the nodes that are made from now on. Text with no rules of its own is left to Motion Canvas. */
export function patchText(): void {
  const prototype = Txt.prototype as unknown as TxtInternals;
  if (patched.has(prototype)) return;
  patched.add(prototype);
  const {applyFlex} = prototype;
  prototype.applyFlex = function (): void {
    applyFlex.call(this);
    applyRules(this);
  };
}

export function useTextLocale(locale: string | undefined): void {
  textLocale.read = () => locale;
}

function applyRules(txt: Txt): void {
  const paragraph = paragraphOf(txt);
  const rules = rulesOf(paragraph.text(), directionAskedOf(paragraph));
  const {element} = txt;
  const own = txt === paragraph ? rules?.direction : rules?.direction && ownDirectionOf(txt);
  // Browsers isolate every `div`, so words would be ordered and joined only within their span.
  const flow = rules?.direction ? 'normal' : '';
  element.style.direction = own ?? '';
  element.style.unicodeBidi = own ? '' : flow;
  // Or a Japanese line may begin with a small kana or a long vowel's mark.
  element.style.lineBreak = rules ? 'strict' : '';
  if (rules) element.lang = rules.lang;
  else element.removeAttribute('lang');
  for (const leaf of txt.children().filter(isLeaf)) {
    leaf.element.style.unicodeBidi = flow;
    rulesByLeaf.set(leaf, rules);
    if (rules) patchLeaves(Object.getPrototypeOf(leaf) as LeafInternals);
  }
}

function ownDirectionOf(node: Node): Direction | undefined {
  const direction = node instanceof Layout ? node.textDirection() : 'inherit';
  return direction === 'inherit' ? undefined : direction;
}

function directionAskedOf(node: Node | null): Direction | undefined {
  return node ? (ownDirectionOf(node) ?? directionAskedOf(node.parent())) : undefined;
}

function patchLeaves(prototype: LeafInternals): void {
  if (patched.has(prototype)) return;
  patched.add(prototype);
  const {draw} = prototype;
  prototype.draw = function (context): void {
    // The rules are chosen as it is laid out.
    this.size();
    const rules = rulesByLeaf.get(this);
    if (!rules) return draw.call(this, context);
    context.save();
    Object.assign(context, {lang: rules.lang});
    if (rules.direction) drawRuns(this, context);
    else draw.call(this, context);
    context.restore();
  };
}

/** With the styles and the baseline of Motion Canvas's own `draw`. */
function drawRuns(leaf: Leaf & LeafInternals, context: Context): void {
  leaf.requestFontUpdate();
  leaf.applyStyle(context);
  context.font = leaf.styles.font;
  context.letterSpacing = letterSpacingOf(leaf);
  context.textBaseline = 'bottom';
  context.textAlign = 'left';
  const ascent = context.measureText('').fontBoundingBoxAscent;
  const hasStroke = leaf.lineWidth() > 0;
  for (const {text, direction, left, top} of runsToDraw(leaf)) {
    context.direction = direction;
    if (hasStroke && leaf.strokeFirst()) context.strokeText(text, left, top + ascent);
    context.fillText(text, left, top + ascent);
    if (hasStroke && !leaf.strokeFirst()) context.strokeText(text, left, top + ascent);
  }
}

function runsToDraw(leaf: Leaf): Run[] {
  const lines = linesOf(leaf);
  const {before, after} = neighboursOf(leaf);
  // A canvas orders a whole paragraph as the browser does.
  if (lines.length === 1 && lines[0]!.text === leaf.text() && !before && !after)
    return [{...lines[0]!, direction: leaf.styles.direction as Direction}];
  const runs = lines.flatMap(line => line.runs);
  return runs.map((run, index) => ({
    ...run,
    text: runText(
      run,
      index === 0 && !/^\s/.test(leaf.text()) ? (before?.text() ?? '') : '',
      index === runs.length - 1 && !/\s$/.test(leaf.text()) ? (after?.text() ?? '') : '',
    ),
  }));
}
