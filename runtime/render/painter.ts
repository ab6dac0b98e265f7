// Draws the current frame, with all that it needs. It is painted only when its pixels are read.
import type {Scene} from '@motion-canvas/core';
import type {Report} from '../findings.js';
import type * as NodePatches from '../motion-canvas/nodes.js';
import type {Timeline} from '../motion-canvas/timeline.js';
import {AnimatedImages} from './animated-images.js';
import {createClipSource} from './clips/clip-source.js';
import type {Picture} from './encode/sink.js';
import {forgetGlyphs} from './fingerprint/pixels.js';
import {putOffPainting} from './fingerprint/record-canvases.js';
import {noteShaderRun} from './fingerprint/shader-pictures.js';
import {drawnText} from './fingerprint/wrap-contexts.js';
import {FontCheck, invalidFamily} from './fonts/font-check.js';
import type {FontLoads} from './fonts/font-loads.js';

export interface PainterSettings {
  fonts: FontLoads;
  /** Absent in a project that has no `@motion-canvas/2d`. */
  nodes?: typeof NodePatches;
  sceneName: () => string;
  /** Waits until the page's requests have ended. */
  quiet: () => Promise<void>;
  report: Report;
  /** Hears the URL of each picture and clip that a node uses. */
  onLoad: (url: string) => void;
  fail: (error: unknown) => void;
}

/** Must exist before any node does. */
export class Painter {
  readonly #fontCheck = new FontCheck();
  readonly #animatedImages = new AnimatedImages();
  readonly #waitedFor = new Set<string>();
  #fontChanges = 0;
  readonly #layOutAgain?: () => void;
  readonly #loadClips?: (shown: Scene[]) => Promise<void>;

  constructor(private readonly settings: PainterSettings) {
    const {nodes, report, fail, sceneName, onLoad} = settings;
    drawnText.listener = (font, text) => this.#fontCheck.note(sceneName(), font, text);
    nodes?.onCacheCanvas(putOffPainting);
    nodes?.onShaderRun(noteShaderRun);
    this.#layOutAgain = nodes?.patchLayout(family => report(invalidFamily(family, sceneName())));
    this.#loadClips = nodes?.patchVideo(createClipSource(fail, report), onLoad);
    nodes?.onImageUse(onLoad);
    nodes?.onImageDrawn(this.#animatedImages.note);
    nodes?.releaseSpentLeaves();
  }

  async draw(timeline: Timeline, mayBeBare: boolean): Promise<Picture> {
    const {quiet, report} = this.settings;
    // First, or the last frame would have to be painted before anything that it shows may change.
    for (const context of timeline.contexts) {
      putOffPainting(context);
      context.clearRect(0, 0, context.canvas.width, context.canvas.height);
    }
    await this.#loadClips?.(timeline.shown);
    await this.haveFontsChanged();
    for (;;) {
      this.#fontCheck.clear();
      const picture = await timeline.draw(mayBeBare);
      if (await this.haveFontsChanged()) continue;
      const faults = this.#fontCheck.faults();
      // A script may be about to declare the family.
      const known = this.#waitedFor.size;
      for (const {code, message} of faults)
        if (code === 'FONT_MISSING') this.#waitedFor.add(message);
      if (this.#waitedFor.size > known) await quiet();
      if (await this.haveFontsChanged()) continue;
      for (const fault of faults) report(fault);
      await this.#animatedImages.report(report);
      return picture;
    }
  }

  /** Measuring scenes may have settled some, so this goes by the count. */
  async haveFontsChanged(): Promise<boolean> {
    const {fonts} = this.settings;
    await fonts.settle();
    if (fonts.changes === this.#fontChanges) return false;
    this.#fontChanges = fonts.changes;
    forgetGlyphs();
    this.#layOutAgain?.();
    this.#fontCheck.reconsider();
    return true;
  }
}
