import type {Player, Plugin, Project} from '@motion-canvas/core';

export interface AudioTrack extends Plugin {
  replace(url: string): void;
}

/** Motion Canvas reads a project's audio once. This plugin changes it in an open editor. */
export function audioTrack(): AudioTrack {
  let project: Project | undefined;
  let player: Player | undefined;
  return {
    name: 'audio-track',
    project: instance => void (project = instance),
    player: instance => void (player = instance),
    replace(url) {
      // Exporters read the first, and the preview plays the second.
      if (project) project.audio = url;
      player?.audio.setSource(url);
    },
  };
}
