// Two faults of `Txt` that show in any language: a tween splits characters, and a fade clips tall ones.
import {Txt, type Shape} from '@motion-canvas/2d';
import {BBox, deepLerp, SignalContext, textLerp} from '@motion-canvas/core';
import {byGraphemes} from '../text/graphemes.js';
import {isLeaf, type Leaf} from './text-leaves.js';

type Lerp = (from: unknown, to: unknown, progress: number) => unknown;

interface SignalInternals {
  tween: (this: unknown, value: unknown, time: number, timing: unknown, lerp: Lerp) => unknown;
}

interface ShapeInternals {
  getCacheBBox: (this: Shape) => BBox;
}

let isRepaired = false;
let ruler: OffscreenCanvasRenderingContext2D | undefined;

export function repairText(): void {
  if (isRepaired) return;
  isRepaired = true;
  tweenWholeCharacters();
  makeRoomForTallLetters();
}

/** In every signal, since a `Txt` may show one of the scene's own. */
function tweenWholeCharacters(): void {
  const prototype = SignalContext.prototype as unknown as SignalInternals;
  const {tween} = prototype;
  const wholeText = byGraphemes(textLerp);
  const repaired = new Map<unknown, Lerp>([
    [textLerp, wholeText as Lerp],
    [
      deepLerp,
      (from, to, progress) =>
        typeof from === 'string' && typeof to === 'string' && progress !== 0 && progress !== 1
          ? wholeText(from, to, progress)
          : deepLerp(from, to, progress),
    ],
  ]);
  prototype.tween = function (value, time, timing, lerp): unknown {
    return tween.call(this, value, time, timing, repaired.get(lerp) ?? lerp);
  };
}

/** A node that fades is drawn on a canvas of its own, which is only as high as its font says. */
function makeRoomForTallLetters(): void {
  const prototype = Txt.prototype as unknown as ShapeInternals;
  const {getCacheBBox} = prototype;
  prototype.getCacheBBox = function (): BBox {
    const own = getCacheBBox.call(this);
    const tall = this.children().filter(isLeaf).flatMap(inkBeyondFont);
    return tall.length ? BBox.fromBBoxes(own, ...tall) : own;
  };
}

/** In its parent's coordinates. None if the letters stay inside, so that shaders keep their box. */
function inkBeyondFont(leaf: Leaf): BBox[] {
  const text = leaf.text();
  if (/^[ -~]*$/.test(text)) return [];
  const box = (leaf as unknown as ShapeInternals).getCacheBBox.call(leaf);
  ruler ??= new OffscreenCanvas(1, 1).getContext('2d')!;
  ruler.font = leaf.styles.font;
  const ink = ruler.measureText(text);
  const above = ink.actualBoundingBoxAscent - ink.fontBoundingBoxAscent;
  const below = ink.actualBoundingBoxDescent - ink.fontBoundingBoxDescent;
  if (Math.max(above, below) <= 0) return [];
  // The baseline is rounded, and edges are smoothed.
  const room = box.expand([Math.max(above, below) + 2, 0]);
  return [BBox.fromPoints(...room.transformCorners(leaf.localToParent()))];
}
