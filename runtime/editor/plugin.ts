import {
  RendererState,
  type Logger,
  type Player,
  type Plugin,
  type Project,
} from '@motion-canvas/core';
import {listStandIns, loadedModules, moduleWatch} from '../dev-server/translated-modules.js';
import type {HotChannel, Link} from '../link/link.js';
import {addEditorParts} from '../motion-canvas/editor-tabs.js';
import {internalsOf} from '../motion-canvas/internals.js';
import {paceBy, trackTimeOf} from '../motion-canvas/pacing.js';
import {notePlayer} from '../motion-canvas/second-run.js';
import {leaveTrackOut, scaleTrackVolume} from '../motion-canvas/track-volume.js';
import {duckedLevel, speechSpans} from '../scene/cue-level.js';
import {cuesOf} from '../scene/cues.js';
import {isDubbed, narration} from '../scene/narration.js';
import {leadPicture} from '../scene/preview.js';
import {output} from '../scene/volume.js';
import {settings as speech} from '../speech/backlot.slot.js';
import {followDub} from './dubbing.js';
import {guardHostRender} from './host-render.js';
import {followLocale} from './locale-follower.js';
import {notices, notify} from './notices.js';
import {retryFailures} from './retry.js';

// A failure that a scene yields is logged by Motion Canvas itself, a moment after we hear of it.
const SCENE_LOG_DELAY = 300;

/** Motion Canvas loads this with the dev server only. `parts` are the tab and the overlay. */
export function createEditorPlugin(link: Link, hot: HotChannel, parts?: object): Plugin {
  const holdLocale = followLocale(link, hot);
  let project: Project;
  let isRendering = false;
  const plugin: Plugin = {
    name: 'motion-backlot',
    project(opened) {
      project = opened;
      narration.track = project.audio;
      forwardFailures(link, project.logger);
      reportStandIns(project.logger);
    },
    renderer(renderer) {
      followDub(internalsOf(renderer).playback, project);
      guardHostRender(renderer, project, link, holdLocale);
      renderer.onStateChanged.subscribe(state => (isRendering = state !== RendererState.Initial));
    },
    player(player) {
      notePlayer(player);
      followDub(player.playback, project);
      narration.onChange = () => player.playback.reload();
      retryFailures(player, () => isRendering);
      playSounds(player);
      if (parts) addEditorParts(plugin, parts);
    },
  };
  return plugin;
}

function playSounds(player: Player): void {
  const {status} = player;
  player.onStateChanged.subscribe(({muted, volume}) => (output.volume = muted ? 0 : volume));
  paceBy(
    player,
    leadPicture(status, () => trackTimeOf(player)),
  );
  leaveTrackOut(player, () => isDubbed(status));
  const duck = speech?.duck;
  if (duck !== undefined)
    scaleTrackVolume(player, () => duckedLevel(duck, status.time, speechSpans(cuesOf(status))));
}

function reportStandIns(logger: Logger): void {
  moduleWatch.onStandInsChanged = () => {
    const textProblems = [...new Set(listStandIns().map(({problem}) => problem))];
    for (const problem of textProblems)
      if (!notices.current.textProblems.includes(problem)) logger.warn(problem);
    notify({textProblems, defaultLocale: loadedModules()[0]?.defaultLocale});
  };
  moduleWatch.onStandInsChanged();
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
