import type {Plugin} from '@motion-canvas/core';
import {output} from '../scene/volume.js';

/** Motion Canvas loads this in the editor only. */
export default function editorPlugin(): Plugin {
  return {
    name: 'motion-backlot',
    player(player) {
      player.onStateChanged.subscribe(({muted, volume}) => (output.volume = muted ? 0 : volume));
    },
  };
}
