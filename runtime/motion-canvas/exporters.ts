// Motion Canvas's exporters know one sound, the project's track, which FFmpeg's opens as a file.
import type {Exporter, Project, RendererSettings} from '@motion-canvas/core';

const FFMPEG = ['@motion-canvas/ffmpeg', '@canvas-commons/ffmpeg'];

export interface ExportSound {
  /** Asked once the scenes are measured. */
  isNeeded(): boolean;
  /** Gives the path of a file that has all the sound of the range. */
  mix(settings: RendererSettings): Promise<string>;
  onLeftOut(exporter: string): void;
}

export function giveExportersSound(project: Project, sound: ExportSound): void {
  for (const type of project.meta.rendering.exporter.exporters) {
    const isFfmpeg = FFMPEG.includes(type.id);
    const create = type.create.bind(type);
    type.create = async (given, settings): Promise<Exporter> => {
      const options = settings.exporter.options as {includeAudio?: boolean};
      const view = Object.create(given) as Project;
      const exporter = await create(isFfmpeg ? view : given, settings);
      const start = exporter.start?.bind(exporter) as ((...rest: unknown[]) => unknown) | undefined;

      async function useMix(): Promise<void> {
        if (given.audio && !options.includeAudio) return;
        options.includeAudio = true;
        // It drops the first character of the URL, and subtracts the start of the range.
        const meta = {shared: {audioOffset: {get: () => settings.range[0]}}};
        Object.assign(view, {audio: `/${await sound.mix(settings)}`, meta});
      }
      exporter.start = async (...rest: unknown[]) => {
        if (sound.isNeeded() && isFfmpeg) await useMix();
        else if (sound.isNeeded()) sound.onLeftOut(type.displayName);
        await start?.(...rest);
      };
      return exporter;
    };
  }
}
