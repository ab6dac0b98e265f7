import type {Logger, Player, Plugin} from '@motion-canvas/core';
import type {Link} from '../link/link.js';
import {addTab} from '../motion-canvas/editor-tabs.js';
import {notePlayer} from '../motion-canvas/second-run.js';
import {scaleTrackVolume} from '../motion-canvas/track-volume.js';
import {duckedLevel, speechSpans} from '../scene/cue-level.js';
import {cuesOf} from '../scene/cues.js';
import {output} from '../scene/volume.js';
import {settings as speech} from '../speech/backlot.slot.js';

// A failure that a scene yields is logged by Motion Canvas itself, a moment after we hear of it.
const SCENE_LOG_DELAY = 300;

/** Motion Canvas loads this with the dev server only. */
export function createEditorPlugin(link: Link, tab?: object): Plugin {
  const plugin: Plugin = {
    name: 'motion-backlot',
    project: ({logger}) => forwardFailures(link, logger),
    player(player) {
      notePlayer(player);
      player.onStateChanged.subscribe(({muted, volume}) => (output.volume = muted ? 0 : volume));
      duckTrack(player);
      if (tab) addTab(plugin, tab);
    },
  };
  return plugin;
}

function duckTrack(player: Player): void {
  const {status} = player;
  const duck = speech?.duck;
  if (duck !== undefined)
    scaleTrackVolume(player, () => duckedLevel(duck, status.time, speechSpans(cuesOf(status))));
}

/** Covers what no scene sees: a failure behind a `fallback`, or an old copy that stood in. */
function forwardFailures(link: Link, logger: Logger): void {
  link.on('warning', message => {
    setTimeout(() => {
      if (!logger.history.slice(-50).some(log => log.message?.startsWith(message)))
        logger.warn(message);
    }, SCENE_LOG_DELAY);
  });
}
