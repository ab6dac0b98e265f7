import {card} from '../card';
import source from './video.ts?raw';

/** The video loads once `ready` has resolved. */
export function videoCard(ready: Promise<void>): HTMLElement {
  const player = document.createElement('motion-canvas-player');

  // Imported late, so that the controls need not wait for Motion Canvas.
  async function load(): Promise<void> {
    await ready;
    // #region shown
    await import('@motion-canvas/player');
    player.setAttribute('src', '/playground/project.ts?project');
    // #endregion
  }
  void load();

  return card({
    title: 'A promo for a made-up registrar',
    summary:
      'Its picture, clip, fonts, sound and code sample come from another host, once. From then on they come from the cache. The price is worked out from a sample list.',
    content: [player],
    sources: [source],
    layout: 'wide',
  });
}
