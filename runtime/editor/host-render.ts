// Makes Motion Canvas's own Render button safe for locales and sound.
import type {Project, Renderer, RendererSettings} from '@motion-canvas/core';
import {listStandIns} from '../dev-server/translated-modules.js';
import type {Link} from '../link/link.js';
import {giveExportersSound} from '../motion-canvas/exporters.js';
import {internalsOf} from '../motion-canvas/internals.js';
import {cuesOf, soundtrackOf, type Cue} from '../scene/cues.js';
import {isDubbed, narrationCuesOf} from '../scene/narration.js';
import {settings as speech} from '../speech/backlot.slot.js';
import type {HoldLocale} from './locale-follower.js';

export function guardHostRender(
  renderer: Renderer,
  project: Project,
  link: Link,
  holdLocale: HoldLocale,
): void {
  const {logger} = project;
  const render = renderer.render.bind(renderer);
  let isBusy = false;
  renderer.render = async settings => {
    if (isBusy) return;
    isBusy = true;
    await holdLocale(async open => {
      const [standIn] = listStandIns();
      if (standIn) return logger.error(`A render needs every text. ${standIn.problem}`);
      const isOwnName = !open || open.isDefault;
      const name = isOwnName ? settings.name : `${settings.name}-${open.locale}`;
      if (!isOwnName)
        logger.info(`This render is named ${name}, so that it replaces no other locale's.`);
      await render({...settings, name});
    }).finally(() => (isBusy = false));
  };

  const {status, playback} = internalsOf(renderer);

  const ownCues = (): Cue[] =>
    [...cuesOf(status), ...narrationCuesOf(status)].filter(({url}) => url);

  async function mix({range, fps}: RendererSettings): Promise<string> {
    const {mixToWav} = await import('../render/sound/wav-file.js');
    const start = project.meta.shared.audioOffset.get();
    const length = (playback.duration + 1) / fps;
    const track = project.audio && !isDubbed(status) ? {url: project.audio, start} : undefined;
    const cues = soundtrackOf({track, cues: ownCues(), duck: speech?.duck, length});
    // FFmpeg ends the video with its shorter stream.
    const wav = await mixToWav(cues, range[0], Math.min(length, range[1] + 1 / fps) + 1 / fps);
    return link.call('render:sound', {upload: await link.upload(wav, "The render's sound")});
  }

  giveExportersSound(project, {
    isNeeded: () => ownCues().length > 0,
    mix,
    onLeftOut: exporter =>
      logger.warn(
        `"${exporter}" leaves out the speech and sounds of the scenes. For a video with them, press Render in the Backlot tab.`,
      ),
  });
}
