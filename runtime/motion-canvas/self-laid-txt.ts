// A `Txt` has no public way to take over its layout or the tween of its text. Motion Canvas finds
// `tweenText` by the signal's name.
import {Txt} from '@motion-canvas/2d';
import {
  unwrap,
  type InterpolationFunction,
  type SignalValue,
  type ThreadGenerator,
  type TimingFunction,
} from '@motion-canvas/core';

export abstract class SelfLaidTxt extends Txt {
  /** Must style its element, as `layOutAround` does. */
  protected abstract layOut(): void;

  /** `textAt` takes the tween's progress, from 0 to 1. */
  protected abstract changeText(
    textAt: (progress: number) => string,
    seconds: number,
  ): ThreadGenerator;

  protected override updateLayout(): void {
    this.layOut();
  }

  protected override *tweenText(
    value: SignalValue<string>,
    seconds: number,
    timing: TimingFunction,
    interpolate: InterpolationFunction<string>,
  ): ThreadGenerator {
    const from = this.text();
    yield* this.changeText(progress => interpolate(from, unwrap(value), timing(progress)), seconds);
  }
}
