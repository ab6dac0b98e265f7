// Scales all that is measured with a text's letters, and leaves its signals as they were set. It
// writes over the styles that Motion Canvas gives to each node's hidden element.
import {Txt, type Layout} from '@motion-canvas/2d';
import {isOfFork} from './fork.js';
import {leavesOf, letterSpacingOf, type Leaf} from './text-leaves.js';

const LENGTHS = ['fontSize', 'lineHeight', 'letterSpacing'] as const;
type Length = (typeof LENGTHS)[number];

export interface FontScale {
  /** Holds the text as it is laid out. */
  element: HTMLElement;
  /** At a scale of 1. */
  fontSize: number;
  apply: (scale: number) => void;
}

interface LeafInternals {
  requestFontUpdate(): void;
  drawText: (this: Leaf, context: CanvasRenderingContext2D, ...rest: unknown[]) => void;
}

export function fontScaleOf(txt: Txt): FontScale {
  const spans = txt.findAll((node): node is Txt => node instanceof Txt);
  // The fork writes every style on every element, a leaf's too, and leaves nothing to the browser.
  const isAllWritten = isOfFork(txt);
  const nodes: Layout[] = [
    txt,
    ...spans,
    ...(isAllWritten ? leavesOf(txt).map(followElement) : []),
  ];
  const lengths = nodes.flatMap(node =>
    LENGTHS.flatMap(name => {
      const isInherited = !isAllWritten && node[name].isInitial();
      if (isInherited) node.element.style[name] = '';
      // A span inherits what is already scaled, and a line height in percent follows the font.
      const pixels = isInherited ? node === txt && inherited(txt.element, name) : node[name]();
      return typeof pixels === 'number' ? {style: node.element.style, name, pixels} : [];
    }),
  );
  return {
    element: txt.element,
    fontSize: lengths[0]!.pixels,
    apply(scale) {
      for (const {style, name, pixels} of lengths) style[name] = `${pixels * scale}px`;
    },
  };
}

/** Has a leaf of the fork drawn as its element is styled, and not as its signals say. */
function followElement(leaf: Leaf): Leaf {
  const internals = leaf as unknown as LeafInternals;
  // Or it would write its styles, and those of its spans, once more as it is drawn.
  internals.requestFontUpdate();
  const {drawText} = Object.getPrototypeOf(leaf) as LeafInternals;
  internals.drawText = (context, ...rest) => {
    context.letterSpacing = letterSpacingOf(leaf);
    drawText.call(leaf, context, ...rest);
  };
  return leaf;
}

/** Motion Canvas writes each style on its element. The signal cannot be asked during a layout. */
function inherited(element: HTMLElement, name: Length): number | undefined {
  const parent = element.parentElement;
  const value = parent?.style[name];
  if (!value) return parent ? inherited(parent, name) : undefined;
  return value.endsWith('px') ? parseFloat(value) : undefined;
}
