import {Node, type NodeProps} from '@motion-canvas/2d';
import 'motion-backlot/required';
import palette from './palette.json';
import type {Dot} from './relax-dots';

export interface DotFieldProps extends NodeProps {
  dots: Dot[];
  /** The radius of the dot at a place. Dots with none are left out. */
  radiusAt?: (x: number, y: number) => number;
}

/** Draws all its dots as one path, where a <Circle> each would slow every frame. */
export class DotField extends Node {
  private readonly path = new Path2D();

  // Vite does not check types, so without `required` a forgotten prop would fail obscurely below.
  constructor({dots = required as Dot[], radiusAt = () => 4, ...props}: DotFieldProps) {
    super(props);
    for (const [x, y] of dots) {
      const radius = radiusAt(x, y);
      if (radius <= 0) continue;
      this.path.moveTo(x + radius, y);
      this.path.arc(x, y, radius, 0, 2 * Math.PI);
    }
  }

  protected override draw(context: CanvasRenderingContext2D): void {
    context.fillStyle = `${palette.mist}30`;
    context.fill(this.path);
    this.drawChildren(context);
  }
}
