import type {Player, Project} from '@motion-canvas/core';
import {card} from '../card';
import {shownIn} from '../excerpt';
import {languagePicker} from '../language-picker';
import pickerSource from '../language-picker.ts?raw';
import source from './video.ts?raw';

/** Members of the element that it does not declare. They are there once the project has loaded. */
type PlayerElement = HTMLElement & {player?: Player; project?: Project};

/** The element stays muted, and calls no plugin's `player` hook, which the voice track needs. */
function turnSoundOn({player, project}: PlayerElement): void {
  if (!player?.onStateChanged.current.muted) return;
  player.toggleAudio(true);
  for (const plugin of project!.plugins) plugin.player?.(player);
}

/** The video loads once `ready` has resolved. */
export function videoCard(ready: Promise<void>): HTMLElement {
  const player = document.createElement('motion-canvas-player');
  player.addEventListener('click', () => turnSoundOn(player));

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
      'Its media, fonts and code sample came from another host, once. Pick a language: the copy, voice, currency and direction follow.',
    content: [player, languagePicker()],
    code: shownIn(source, pickerSource),
    layout: 'wide',
  });
}
