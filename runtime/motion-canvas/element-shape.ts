// A shape whose content the browser lays out. Motion Canvas keeps a hidden element for each node, and
// styles and measures it only in protected methods.
import {Shape, type ShapeProps} from '@motion-canvas/2d';
import type {BBox, SimpleSignal} from '@motion-canvas/core';
import {isOfFork} from './fork.js';

const INHERITED = ['fontFamily', 'fontStyle', 'fontWeight', 'letterSpacing'] as const;

export abstract class ElementShape extends Shape {
  constructor(props: ShapeProps) {
    super(props);
    if (isOfFork(this)) this.inheritFont();
  }

  /** The element already has the node's font and box. */
  protected abstract fillElement(element: HTMLElement): void;

  /** Calls `paint` with the element up to date, and with the node's fill and stroke on the context. */
  protected paintElement(
    context: CanvasRenderingContext2D,
    paint: (element: HTMLElement) => void,
  ): void {
    this.computedSize();
    context.save();
    this.applyStyle(context);
    paint(this.element);
    context.restore();
  }

  protected override updateLayout(): void {
    this.applyFont();
    this.applyFlex();
    this.fillElement(this.element);
  }

  protected override getCacheBBox(): BBox {
    // A line that may not wrap can be wider than the node.
    const overflow =
      this.computedSize().width && this.element.scrollWidth - this.element.clientWidth;
    return super.getCacheBBox().expand(this.fontSize() + overflow);
  }

  /** In the fork, a node that stays out of the layout would not take the font of those around it. */
  private inheritFont(): void {
    for (const name of INHERITED) {
      const signal = this[name] as unknown as SimpleSignal<unknown>;
      if (!signal.isInitial()) continue;
      const own = signal();
      signal(() => this.parentTransform()?.[name]() ?? own);
    }
  }
}
