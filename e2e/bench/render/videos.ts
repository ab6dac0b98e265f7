// What the benchmarks render, in code that both Motion Canvas and Revideo accept. All are 1080p30.
import type {Files} from '../../support/project.js';
import {clipOf} from './ffmpeg.js';

export interface Video {
  seconds: number;
  /** The body of each scene's generator. */
  scenes: string[];
  /** Makes the bytes of /clip.mp4. */
  clip?: () => Buffer;
}

/** One that only `motion-backlot render` is given, as the files of its project. */
export interface WrittenVideo {
  seconds: number;
  files: Files;
}

export const FPS = 30;
export const SIZE = {x: 1920, y: 1080};

const FONT = 'fill="white" fontSize={110} fontFamily="sans-serif"';

/** A scene in which the signal `time` counts the seconds. */
function timedScene(seconds: number, body: string): string {
  return `const time = createSignal(0);
    view.fill('#14162b');
    ${body}
    yield* time(${seconds}, ${seconds}, linear);`;
}

function lineScene(seconds: number, text: string): string {
  return timedScene(
    seconds,
    `view.add(<Rect size={300} y={250} fill="#ff6b6b" />);
    view.add(<Txt ${FONT} text={${text}} y={-150} x={() => Math.sin(time()) * 400} />);`,
  );
}

/** One moving line of text and a still square. */
export function movingLine(seconds: number): Video {
  return {seconds, scenes: [lineScene(seconds, `'One moving line of text'`)]};
}

/** As `movingLine`, with other words on every frame. */
export function changingText(seconds: number): Video {
  return {seconds, scenes: [lineScene(seconds, `() => time().toFixed(2) + ' seconds'`)]};
}

/** Scene n shows the text "Scene n", for an edit to find. */
export function eightScenes(seconds: number): Video {
  const scenes = Array.from({length: 8}, (_, n) => lineScene(seconds / 8, `'Scene ${n + 1}'`));
  return {seconds, scenes};
}

/** Everything is in motion. */
export function busy(seconds: number): Video {
  const body = `for (let n = 0; n < 24; n++) {
      view.add(
        <Circle
          size={60 + (n % 5) * 30}
          fill={'hsl(' + n * 15 + ', 70%, 60%)'}
          x={() => Math.cos(time() * 0.7 + n) * 780}
          y={() => Math.sin(time() * 0.9 + n * 2) * 420}
        />,
      );
    }
    const stops = [{offset: 0, color: '#4f46e5'}, {offset: 1, color: '#ff6b6b'}];
    view.add(
      <Rect size={[900, 300]} radius={40} rotation={() => Math.sin(time()) * 8} fill={new Gradient({fromX: -450, toX: 450, stops})}>
        <Txt ${FONT} text={() => time().toFixed(2) + ' seconds'} />
      </Rect>,
    );`;
  return {seconds, scenes: [timedScene(seconds, body)]};
}

/** A slide whose five lines come in one by one. Three frames in four equal the one before. */
export function mostlyStill(seconds: number): Video {
  const scene = `view.fill('#14162b');
    view.add(<Rect size={[40, 900]} x={-800} fill="#ff6b6b" />);
    for (let n = 0; n < 5; n++) {
      const line = <Txt ${FONT} text={'Point ' + (n + 1) + ' of the talk'} x={1500} y={n * 180 - 360} />;
      view.add(line);
      yield* line.x(0, ${seconds / 20});
      yield* waitFor(${(seconds * 3) / 20});
    }`;
  return {seconds, scenes: [scene]};
}

/** An H.264 clip that fills the screen. */
export function fullScreenClip(seconds: number): Video {
  const scene = `const clip = <Video src="/clip.mp4" size={[${SIZE.x}, ${SIZE.y}]} />;
    view.add(clip);
    yield clip;
    clip.play();
    yield* waitFor(${seconds});`;
  // A little longer than the scene, so that no contender meets its end.
  return {seconds, scenes: [scene], clip: () => clipOf(seconds + 0.5, SIZE, FPS)};
}
