// Takes the pictures of a review's report.
import type {Playback} from './playback.js';
import type {Shot} from './types.js';

const QUALITY = 0.5;

export async function photograph(
  {timeline, painter, advance}: Playback,
  shots: Shot[],
): Promise<string[]> {
  const canvas = document.createElement('canvas');
  const pictures: Promise<string>[] = [];
  for (const {frame, longerSide} of shots) {
    for (let left = frame - timeline.frame; left > 0; left--) await advance();
    const {canvas: picture} = await painter.draw(timeline, false);
    const scale = Math.min(1, longerSide / Math.max(picture.width, picture.height));
    const [width, height] = [picture.width, picture.height].map(side => Math.ceil(side * scale));
    const context = Object.assign(canvas, {width, height}).getContext('2d', {alpha: false})!;
    context.imageSmoothingQuality = 'medium';
    context.drawImage(picture, 0, 0, width!, height!);
    // Encoded on another thread, while the video plays on.
    const encoding = new Promise<Blob | null>(done => canvas.toBlob(done, 'image/webp', QUALITY));
    pictures.push(encoding.then(toDataUrl));
  }
  return Promise.all(pictures);
}

function toDataUrl(blob: Blob | null): Promise<string> {
  return new Promise(resolve => {
    const reader = new FileReader();
    reader.onloadend = () => resolve(reader.result as string);
    reader.readAsDataURL(blob!);
  });
}
