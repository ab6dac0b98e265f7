import * as v from 'valibot';
import {discard, type Staged} from '../cache/staging.js';
import type {Page, ServerLink} from '../server/link.js';

/** Keeps the mix that a page has made as a file, for Motion Canvas's FFmpeg exporter to open. */
export function serveExportSound(link: ServerLink): void {
  const mixes = new Map<Page, Staged>();
  function drop(page: Page): void {
    if (mixes.has(page)) void discard(mixes.get(page)!);
    mixes.delete(page);
  }
  link.onLeave(drop);
  link.handle('render:sound', v.object({upload: v.string()}), ({upload}, page) => {
    drop(page);
    const mix = link.uploads.take(upload);
    mixes.set(page, mix);
    return mix.path;
  });
}
