// Fixtures for tests that hold our renders to those of Motion Canvas itself.
import type {RenderOptions} from '../../plugin/render/types.js';
import {test as base} from './fixtures.js';
import {picturesIn, picturesOf, wrongFrames} from './pictures.js';
import type {Project} from './project.js';
import {referenceFrames, type ReferenceFrame, type ReferenceOptions} from './reference-renderer.js';
import {startRenderer, type WarmRenderer} from './warm-renderer.js';

/** The `distance` that encoding may cause at the quality `best`. */
export const MP4_TOLERANCE = 16;

export interface Compared {
  /** Empty if all is well. */
  wrong: string[];
  reference: ReferenceFrame[];
  reused: number;
  drawn: number;
}

/** `variables` are for the reference, and must be what `data` holds. */
export type ComparedOptions = Omit<RenderOptions, 'locale'> & ReferenceOptions;
export type Compare = (project: Project, options?: ComparedOptions) => Promise<Compared>;

export const test = base.extend<{compare: Compare}, {renderer: WarmRenderer}>({
  // The reference's page shows nothing.
  screenshot: 'off',
  renderer: [
    async ({ownForWorker}, use) => use(ownForWorker(await startRenderer())),
    {scope: 'worker'},
  ],
  compare: ({page, renderer}, use) =>
    use(async (project, {variables, file, ...options} = {}) => {
      const {range, fps, scale, transparent, locale, format} = options;
      const same = {range, fps, scale, transparent, locale};
      const reference = await referenceFrames(page, project, {...same, variables, file});
      const isVideo = format === 'mp4';
      const [job] = await renderer.render(project, {...options, ...(isVideo && {quality: 'best'})});
      const {path, pngs, segments, reused} = job!;
      const wrong = isVideo
        ? wrongFrames(picturesIn(project.path(path)), reference, MP4_TOLERANCE)
        : wrongFrames(picturesOf(pngs), reference);
      return {wrong, reference, reused, drawn: segments - reused};
    }),
});

export {expect} from './fixtures.js';
