// Gives `<Video>` nodes their pictures. The media library loads with the first clip.
import {isBacklotError} from '../../errors.js';
import type {Report} from '../../findings.js';
import type {ClipReader, ClipSource} from '../../motion-canvas/video.js';
import type {ClipFacts} from './clip-facts.js';
import type {FrameSource} from './frame-source.js';

/** `fail` ends the job, since a frame with a hole in it must not pass. */
export function createClipSource(fail: (error: unknown) => void, report: Report): ClipSource {
  const factsByUrl = new Map<string, Promise<ClipFacts>>();
  const failWith = (error: unknown): Promise<never> => new Promise(() => fail(error));

  async function failToShow(
    url: string,
    name: string,
    hasLoaded: boolean,
    time?: number,
  ): Promise<never> {
    const {clipError} = await import('./clip-errors.js');
    return failWith(await clipError(url, name, hasLoaded, time));
  }

  function open(element: HTMLVideoElement, name: string, inPlace: boolean): ClipReader {
    let frames: FrameSource | undefined;
    let last: {time: number; picture: CanvasImageSource} | undefined;
    let turn = Promise.resolve();

    async function load(time: number): Promise<void> {
      const finding = (await factsByUrl.get(element.src))?.finding;
      if (finding) report(finding);
      if (last?.time === time) return;
      last = undefined;
      frames ??= new (await import('./clip-frames.js')).ClipFrames(element, inPlace);
      last = {time, picture: await frames.pictureAt(time)};
    }

    return {
      pictureAt: time => (last?.time === time ? last.picture : undefined),
      load: time =>
        (turn = turn
          .then(() => load(time))
          .catch((error: unknown) =>
            isBacklotError(error) ? failWith(error) : failToShow(element.src, name, true, time),
          )),
      rest: () => frames?.rest(),
      close: () => void turn.then(() => frames?.close()),
    };
  }

  async function check(element: HTMLVideoElement, name: string): Promise<void> {
    const {type} = await new Promise<Event>(resolve => {
      element.addEventListener('loadedmetadata', resolve);
      element.addEventListener('error', resolve);
    });
    if (type === 'error') return failToShow(element.src, name, false);
    // Its first frame may still prove undecodable.
    element.addEventListener('error', () => {
      if (element.readyState < element.HAVE_CURRENT_DATA) void failToShow(element.src, name, true);
    });
    if (element.videoWidth) return learnFacts(element, name).catch(failWith);
    // An element plays a clip's sound alone if it does not know the picture's codec.
    const error = await (await import('./clip-errors.js')).pictureError(element.src, name);
    if (error) return failWith(error);
  }

  async function learnFacts(element: HTMLVideoElement, name: string): Promise<void> {
    const {src} = element;
    if (!factsByUrl.has(src))
      factsByUrl.set(
        src,
        import('./clip-facts.js').then(({readClipFacts}) => readClipFacts(src, name)),
      );
    const {duration} = await factsByUrl.get(src)!;
    // Scenes and `<Video>` read it from the element.
    if (duration) Object.defineProperty(element, 'duration', {value: duration});
  }

  return {open, check};
}
