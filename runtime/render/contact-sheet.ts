// Lays pictures of a video out in a grid, each with its time and scene.
import {toBase64} from './encode/sink.js';
import {compress} from './encode/image-sinks.js';
import type {SheetTask} from './protocol.js';

const COLOURS = {paper: '#202124', behindTile: '#000', time: '#fff', scene: '#b8bcc2'};
/** Shares of a tile's longer side. */
const [GAP, FONT_SIZE, CAPTION] = [0.025, 0.042, 0.075];
/** The shape that the sheet comes near. */
const ASPECT = 4 / 3;

/** Gives the file's bytes, in base64. */
export async function drawSheet({tiles, format}: SheetTask): Promise<string> {
  const pictures = await Promise.all(
    tiles.map(({png}) => {
      const bytes = Uint8Array.from(atob(png), letter => letter.charCodeAt(0));
      return createImageBitmap(new Blob([bytes]));
    }),
  );
  const {width, height} = pictures[0]!;
  const [gap, fontSize, caption] = [GAP, FONT_SIZE, CAPTION].map(share =>
    Math.ceil(share * Math.max(width, height)),
  ) as [number, number, number];
  const cell = {width: width + gap, height: height + caption + gap};
  const wanted = Math.ceil(Math.sqrt((ASPECT * tiles.length * cell.height) / cell.width));
  const columns = Math.min(wanted, tiles.length);
  const canvas = document.createElement('canvas');
  canvas.width = gap + columns * cell.width;
  canvas.height = gap + Math.ceil(tiles.length / columns) * cell.height;

  const font = `${fontSize}px Roboto, sans-serif`;
  await document.fonts.load(font, tiles.map(({time, scene}) => time + scene).join(''));
  const context = canvas.getContext('2d', {willReadFrequently: true})!;
  Object.assign(context, {font, textBaseline: 'middle', fillStyle: COLOURS.paper});
  context.fillRect(0, 0, canvas.width, canvas.height);
  for (const [index, {time, scene}] of tiles.entries()) {
    const left = gap + (index % columns) * cell.width;
    const top = gap + Math.floor(index / columns) * cell.height;
    context.fillStyle = COLOURS.behindTile;
    context.fillRect(left, top, width, height);
    context.drawImage(pictures[index]!, left, top);
    const [line, indent] = [top + height + caption / 2, context.measureText(`${time}  `).width];
    context.fillStyle = COLOURS.time;
    context.fillText(time, left, line);
    context.fillStyle = COLOURS.scene;
    context.fillText(scene, left + indent, line, width - indent);
  }
  return toBase64(await compress(canvas, format));
}
