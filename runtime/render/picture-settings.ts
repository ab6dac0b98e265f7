// Lays a job's flags over the project's own settings.
import type {Project} from '@motion-canvas/core';
import type {PictureSettings} from '../motion-canvas/project.js';
import type {PageJob} from './protocol.js';

export function settingsOf(project: Project, job: PageJob): PictureSettings {
  const {output, fps, scale, longerSide} = job;
  const own = project.meta.getFullRenderingSettings();
  const size = job.size ? own.size.scale(0).add(job.size) : own.size;
  const isOpaque = output && output.format !== 'png';
  return {
    ...own,
    size,
    fps: fps ?? own.fps,
    resolutionScale: longerSide
      ? ((scale ?? 1) * longerSide) / Math.max(size.x, size.y)
      : (scale ?? (job.size ? 1 : own.resolutionScale)),
    background: output?.transparent ? null : (own.background ?? (isOpaque ? 'black' : null)),
  };
}
