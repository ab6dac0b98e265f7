import type {Player, Plugin, Project} from '@motion-canvas/core';

export interface AudioTrack extends Plugin {
  replace: (url: string) => void;
}

/** Motion Canvas reads a project's audio once. This plugin changes it in an open page. */
export function audioTrack(): AudioTrack {
  let project: Project | undefined;
  let player: Player | undefined;
  let url: string | undefined;

  /** Exporters read the first, and the preview plays the second. */
  function apply(): void {
    if (project && url) project.audio = url;
    if (player && url) player.audio.setSource(url);
  }

  return {
    name: 'audio-track',
    project(instance) {
      project = instance;
      apply();
    },
    player(instance) {
      player = instance;
      apply();
    },
    replace(next) {
      url = next;
      apply();
    },
  };
}
