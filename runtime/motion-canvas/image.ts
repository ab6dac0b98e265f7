// `<Img>` keeps one element for each URL, so a later scene that shows the picture makes no request.
import {Img} from '@motion-canvas/2d';

interface ImageInternals {
  image: (this: Img) => HTMLImageElement;
  draw: (this: Img, context: CanvasRenderingContext2D) => void;
}

export function onImageUse(listener: (url: string) => void): void {
  const prototype = Img.prototype as unknown as ImageInternals;
  const {image} = prototype;
  prototype.image = function (): HTMLImageElement {
    const element = image.call(this);
    if (element.getAttribute('src')) listener(element.src);
    return element;
  };
}

/** `name` is the `src` as the scene wrote it. */
export function onImageDrawn(listener: (url: string, name: string) => void): void {
  const prototype = Img.prototype as unknown as ImageInternals;
  const {draw} = prototype;
  prototype.draw = function (context): void {
    draw.call(this, context);
    const element = (this as unknown as ImageInternals).image.call(this);
    if (element.naturalWidth) listener(element.src, String(this.src()));
  };
}
