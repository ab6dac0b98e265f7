// Encodes pictures as the frames of a GIF. The header and the delays are added when they are joined.
import {GIFEncoder} from '../../vendor/gifenc.js';
import {ditherPatch} from './gif-dither.js';
import {exactPalette, reducedPalette} from './gif-palette.js';
import {blue, green, patchBetween, red, UNCHANGED, type Patch} from './gif-patch.js';

/** The disposal method that leaves a frame in place under the next. */
const KEEP = 1;
/** Of the image descriptor's left and top: after the graphic control block and a separator. */
const POSITION_OFFSET = 9;
const EMPTY_PATCH: Patch = {left: 0, top: 0, width: 1, height: 1, pixels: Int32Array.of(UNCHANGED)};

/**
 * The encoder takes opaque pictures in order, and keeps no reference to them. For each it gives a
 * graphic control block, an image descriptor, a palette and data. The first covers everything.
 */
export function createGifEncoder(
  width: number,
  height: number,
): (rgba: Uint8ClampedArray) => Uint8Array {
  // Changes are judged against what was drawn, not what the GIF shows, so still areas stay still.
  const previous = new Int32Array(width * height);
  const shown = new Int32Array(width * height);
  let isShownExact = true;

  return rgba => {
    const picture = pixelsOf(rgba);
    let patch = patchBetween(previous, picture, width);
    if (!patch) return unchangedFrame();
    previous.set(picture);

    // Once the whole picture fits a palette, what was approximate in it is put right too.
    if (!isShownExact && exactPalette(picture)) {
      patch = patchBetween(shown, picture, width) ?? EMPTY_PATCH;
      isShownExact = true;
    }
    const exact = exactPalette(patch.pixels);
    if (!exact) isShownExact = false;
    const palette = exact ?? reducedPalette(patch);
    const indices = ditherPatch(patch, palette);
    paint(shown, width, patch, palette, indices);
    return frameBytes(patch, palette, indices);
  };
}

/** A frame that leaves the picture as it is. */
export function unchangedFrame(): Uint8Array {
  return frameBytes(EMPTY_PATCH, [], Uint8Array.of(0));
}

function pixelsOf(rgba: Uint8ClampedArray): Int32Array {
  const aligned = rgba.byteOffset % 4 === 0 ? rgba : rgba.slice();
  return new Int32Array(aligned.buffer, aligned.byteOffset, aligned.length / 4);
}

/** Does to `picture` what a decoder will. */
function paint(
  picture: Int32Array,
  pictureWidth: number,
  {left, top, width, height}: Patch,
  palette: number[],
  indices: Uint8Array,
): void {
  for (let y = 0, at = 0; y < height; y++) {
    const row = (top + y) * pictureWidth + left;
    for (let x = 0; x < width; x++, at++)
      if (indices[at]! < palette.length) picture[row + x] = palette[indices[at]!]!;
  }
}

function frameBytes(patch: Patch, palette: number[], indices: Uint8Array): Uint8Array {
  const entries = [...palette, UNCHANGED];
  const encoder = GIFEncoder({auto: false});
  encoder.writeFrame(indices, patch.width, patch.height, {
    palette: entries.map(colour => [red(colour), green(colour), blue(colour)]),
    colorDepth: Math.ceil(Math.log2(entries.length)),
    transparent: indices.includes(palette.length),
    transparentIndex: palette.length,
    dispose: KEEP,
  });
  // gifenc puts every frame in the top left corner.
  const bytes = encoder.bytes();
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  view.setUint16(POSITION_OFFSET, patch.left, true);
  view.setUint16(POSITION_OFFSET + 2, patch.top, true);
  return bytes;
}
