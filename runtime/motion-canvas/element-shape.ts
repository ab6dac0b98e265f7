// A shape whose content the browser lays out. Motion Canvas keeps a hidden element for each node, and
// styles and measures it only in protected methods.
import {Shape} from '@motion-canvas/2d';
import type {BBox} from '@motion-canvas/core';

export abstract class ElementShape extends Shape {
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
}
