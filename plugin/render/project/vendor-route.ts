// Serves the files that are ready as they are: the media library, and the editor's fonts.
import {readFile} from 'node:fs/promises';
import {lookup} from 'mrmime';
import type {Connect} from 'vite';
import {RUNTIME_FOLDER} from '../../slots.js';

/** After the base. */
export const VENDOR_ROUTE = '@backlot/vendor/';

/** Motion Canvas's default font is Roboto, which only the editor's own stylesheet loads. */
export const EDITOR_FONTS = `${VENDOR_ROUTE}fonts/editor.css`;

export function vendorRoute(base: string): Connect.NextHandleFunction {
  return ({url = ''}, response, next) => {
    const name = url.startsWith(base + VENDOR_ROUTE) ? url.slice((base + VENDOR_ROUTE).length) : '';
    if (!/^(fonts\/)?[\w-]+\.(js|css|woff2)$/.test(name)) return next();
    readFile(`${RUNTIME_FOLDER}vendor/${name}`).then(bytes => {
      response.setHeader('content-type', lookup(name)!);
      response.end(bytes);
    }, next);
  };
}
