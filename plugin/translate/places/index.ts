import {extname} from 'node:path';
import type {Marker} from '../markers.js';
import {asPlainText} from './escapes.js';
import {placeInMarkup} from './markup.js';
import {IN_STRING, type Placed} from './place.js';
import {placeInScript} from './script.js';
import {placeInStyle} from './style.js';

export const SCRIPT_FILE = /\.([cm]?[jt]s|[jt]sx)$/i;

/** Says which markers stand in text, and how to escape for each, going by the file's extension. */
export function placeMarkers(source: string, markers: Marker[], fileName: string): Placed[] {
  return place(source, markers, extname(fileName).toLowerCase()).sort(
    (a, b) => a.marker.start - b.marker.start,
  );
}

function place(source: string, markers: Marker[], extension: string): Placed[] {
  if (SCRIPT_FILE.test(extension)) return placeInScript(source, markers, extension);
  if (/^\.(html?|svg|xml|xhtml)$/.test(extension))
    return placeInMarkup(source, markers, !extension.startsWith('.htm'));
  if (extension === '.css') return placeInStyle(source, markers, {start: 0, end: source.length});
  const spelling = /^\.(json|webmanifest)$/.test(extension) ? IN_STRING : {escape: asPlainText};
  return markers.map(marker => ({...spelling, marker}));
}
