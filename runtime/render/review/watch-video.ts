// Plays a video and looks at it ten times a second. Nothing is painted.
import {drawnIn, inScene} from '../../motion-canvas/drawn-nodes.js';
import {CarriedWatch} from './carried-watch.js';
import {InkReader} from './ink.js';
import type {Playback} from './playback.js';
import {RestWatch} from './rest-watch.js';
import {TextWatch} from './text-watch.js';
import {thingsOf, type Thing} from './things.js';
import type {Sighting, Span} from './types.js';

const LOOKS_PER_SECOND = 10;
// As Motion Canvas, which draws a frame again for as long as its nodes are loading.
const MOST_TRIES = 10;

/** `silences` are the frames in which it matters whether the picture stands still. */
export async function watchVideo(playback: Playback, silences: Span[]): Promise<Sighting> {
  const {timeline, painter, frames, fps, advance, pendingValues, fingerprintOf} = playback;
  const step = Math.max(1, Math.round(fps / LOOKS_PER_SECOND));
  const picture = {left: 0, top: 0, right: timeline.canvas.width, bottom: timeline.canvas.height};
  const ink = new InkReader();
  const [texts, rests] = [new TextWatch(ink, step / fps), new RestWatch(picture, step / fps)];
  const carried = new CarriedWatch(rests.placed);
  const standstills: Span[] = [];
  const textNodes = new Set<string>();
  let lastFingerprint: string | undefined;

  async function read(): Promise<Thing[][]> {
    for (let tries = 1; ; tries++) {
      const seen = timeline.shown.map(scene =>
        inScene(scene, () => {
          const drawn = drawnIn(scene);
          const writers = drawn.filter(({kind}) => !/shape|picture|line/.test(kind));
          for (const {node} of writers) textNodes.add(node.id);
          // Shapes matter only beside text.
          return writers.length ? thingsOf(drawn, picture, ink) : [];
        }),
      );
      const isLoading = await pendingValues();
      const haveFontsChanged = await painter.haveFontsChanged();
      if (haveFontsChanged) ink.forget();
      if ((!isLoading && !haveFontsChanged) || tries === MOST_TRIES) return seen;
    }
  }

  async function look(): Promise<void> {
    const {shown, frame} = timeline;
    const seen = await read();
    texts.beginLook();
    for (const [index, scene] of shown.entries()) {
      const moment = {scene: scene.name, frame, isMoving: shown.length > 1};
      inScene(scene, () => {
        const followed = seen[index]!.map(thing => ({
          thing,
          appearance: thing.writing && texts.follow(thing, moment),
        }));
        const steady = moment.isMoving ? [] : followed;
        carried.note(steady, rests.note(steady, moment), moment);
      });
    }
    await pendingValues();
  }

  async function compare(): Promise<void> {
    const [{frame}, before] = [timeline, lastFingerprint];
    lastFingerprint = undefined;
    if (!silences.some(({from, to}) => from <= frame && frame <= to)) return;
    const {canvas, background} = await painter.draw(timeline, true);
    lastFingerprint = fingerprintOf(canvas, background);
    if (lastFingerprint !== before) return;
    if (standstills.at(-1)?.to === frame - step) standstills.at(-1)!.to = frame;
    else standstills.push({from: frame - step, to: frame});
  }

  for (let done = 0; done < frames; done++) {
    if (done) await advance();
    if (done % step) continue;
    await look();
    await compare();
  }
  return {
    appearances: texts.list(),
    placed: rests.placed,
    snapshots: rests.snapshots,
    carried: carried.snapshots,
    standstills,
    textNodes: [...textNodes],
  };
}
