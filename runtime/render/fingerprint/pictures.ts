// The sources of `drawImage` and `createPattern`, each by its content.
import type {Hash} from './hash.js';
import {attach, Ingredient, ingredientOf} from './ingredient.js';
import {hashImage, hashPixels} from './pixels.js';
import {Recording} from './recording.js';

/** A picture whose content is known before it is made, as a shader's is. */
export class PromisedPicture extends Ingredient {
  constructor(
    /** The canvases that `make` reads, apart from the one that it is drawn on. */
    readonly inputs: Recording[],
    public make?: () => void,
  ) {
    super();
  }
}

class LoadedImage extends Ingredient {
  constructor(readonly url: string) {
    super();
  }
}

/** Gives its ingredient, unless it may change or close with no notice, and so must be painted at once. */
export function hashPicture(hash: Hash, source: CanvasImageSource): Ingredient | undefined {
  let known = ingredientOf(source);
  if (known instanceof Recording) {
    known.addTo(hash);
    // Drawing an empty canvas throws, which the caller must get to hear.
    return known.context.canvas.width && known.context.canvas.height ? known : undefined;
  }
  if (source instanceof HTMLImageElement) {
    if (!source.complete || !source.naturalWidth) return void hash.add(pixelsOf(source));
    if ((known as LoadedImage | undefined)?.url !== source.currentSrc)
      (known = attach(source, new LoadedImage(source.currentSrc))).content.add(hashImage(source));
  } else if (source instanceof ImageBitmap) {
    if (!known) (known = attach(source, new Ingredient())).content.add(pixelsOf(source));
    return void hash.add(known.content);
  }
  hash.add(known?.content ?? pixelsOf(source));
  return known;
}

/** Brings a source's pixels up to date. */
export function makeReady(ingredient: Ingredient | undefined): void {
  if (ingredient instanceof Recording) ingredient.paintNow();
  if (!(ingredient instanceof PromisedPicture)) return;
  const {inputs, make} = ingredient;
  ingredient.make = undefined;
  for (const input of inputs) input.paintNow();
  make?.();
}

function pixelsOf(source: CanvasImageSource): Hash {
  if (source instanceof HTMLVideoElement)
    return hashPixels(source, source.videoWidth, source.videoHeight);
  if (source instanceof VideoFrame)
    return hashPixels(source, source.displayWidth, source.displayHeight);
  const lengthOf = (side: number | SVGAnimatedLength): number =>
    Math.ceil(typeof side === 'number' ? side : side?.baseVal.value);
  return hashPixels(source, lengthOf(source.width), lengthOf(source.height));
}
