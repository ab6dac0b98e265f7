// A `Txt` keeps its strings in leaves, whose class Motion Canvas does not export.
import {Txt, type Node, type Shape} from '@motion-canvas/2d';
import type {Box} from '../text/laid-out-lines.js';
import {linesOfPiece, type Line} from '../text/runs.js';

export type Leaf = Shape & {text(): string};

/** The outermost `Txt` around a leaf or a span, or that `Txt` itself. */
export function paragraphOf(node: Txt | Leaf): Txt {
  const parent = node.parent();
  return parent instanceof Txt ? paragraphOf(parent) : (node as Txt);
}

export function isLeaf(node: Node): node is Leaf {
  return !(node instanceof Txt) && node.parent() instanceof Txt && 'text' in node;
}

/** In the order of reading, with those of its spans. */
export function leavesOf(txt: Txt): Leaf[] {
  return txt
    .children()
    .flatMap(child => (child instanceof Txt ? leavesOf(child) : isLeaf(child) ? child : []));
}

/** As it is laid out, which in the fork its signal need not say. */
export function letterSpacingOf(leaf: Leaf): string {
  return `${parseFloat(leaf.styles.letterSpacing) || 0}px`;
}

/** The nearest leaves of its paragraph that have text. */
export function neighboursOf(leaf: Leaf): {before?: Leaf; after?: Leaf} {
  const leaves = leavesOf(paragraphOf(leaf)).filter(other => other === leaf || other.text());
  const index = leaves.indexOf(leaf);
  return {before: leaves[index - 1], after: leaves[index + 1]};
}

/** Where a leaf's lines stand, in its own coordinates. It draws nothing, and needs no patch. */
export function linesOf(leaf: Leaf): Line[] {
  // Also brings the elements up to date.
  const {width, height} = leaf.size();
  const {left, top} = leaf.element.getBoundingClientRect();
  const [x, y] = [left + width / 2, top + height / 2];
  const toLocal = <T extends Box>(box: T): T => ({
    ...box,
    left: box.left - x,
    right: box.right - x,
    top: box.top - y,
    bottom: box.bottom - y,
  });
  const {before, after} = neighboursOf(leaf);
  return linesOfPiece({element: leaf.element, before: before?.element, after: after?.element}).map(
    line => ({...toLocal(line), runs: line.runs.map(toLocal)}),
  );
}
