// Fits a locale's speech and its picture to each other. It walks through the default locale's video
// once, and decides when each of its moments comes in this one.
import type {ReachedEvent, SceneRun} from '../../motion-canvas/scene-timing.js';

export const FASTEST_TEMPO = 1.2;
// Seconds that are left between two lines, unless the default locale leaves less.
const BREATH = 0.1;
// Seconds. Less is not noticed.
const TOLERANCE = 0.15;
const ROUNDING = 0.001;

export interface Line {
  /** Seconds of the default locale's video. */
  start: number;
  end: number;
  /** Seconds that it takes in this locale, at its natural pace. */
  length: number;
}

export interface Placed {
  /** Seconds of this locale's video. */
  start: number;
  end: number;
  tempo: number;
  /** Seconds by which it does not fit, and the share of it that would. */
  tooLong?: {seconds: number; share: number};
}

export interface Planning {
  fps: number;
  /** The default locale's scenes. */
  reference: SceneRun[];
  /** This locale's, as last seen. They tell how long its animations take. */
  runs: SceneRun[];
  /** In order. */
  lines: Line[];
  /** False keeps the picture as it is. */
  mayMovePicture: boolean;
}

export interface Plan {
  lines: Placed[];
  scenes: {events: [name: string, time: number][]; frames: number}[];
  /** The events that come after their place in a line, since the line cannot stop for them. */
  late: {scene: number; name: string; time: number; seconds: number}[];
}

interface Moment {
  /** Seconds of the default locale's video. */
  time: number;
  scene: number;
  line?: Line;
  event?: ReachedEvent;
}

export function planTiming(planning: Planning): Plan {
  const planner = new Planner(planning);
  for (const [index, {line, event}] of planner.moments.entries()) {
    if (line) planner.placeLine(line, index);
    else if (event) planner.placeEvent(event, index);
    else planner.endScene(index);
  }
  return planner.plan;
}

class Planner {
  readonly moments: Moment[];
  readonly plan: Plan;
  readonly #videoEnd: number;
  /** Frames by which the picture is behind the default locale's by now. */
  #shift = 0;
  #shiftOfScene = 0;
  /** The latest line. It is `isFree` if an event waits for it, and `isFixed` once the picture counts on its place. */
  #last?: {line: Line; placed: Placed; isFree: boolean; isFixed: boolean};
  /** Seconds for which the next line must wait for the picture. */
  #lateness = 0;
  /** Seconds for which the scene must hold its last frame. */
  #hold = 0;

  constructor(private readonly planning: Planning) {
    const {reference, lines, fps, mayMovePicture} = planning;
    let frames = 0;
    const picture = reference.flatMap((run, scene): Moment[] => {
      const [start, end] = [frames / fps, (frames += run.frames) / fps];
      const events = mayMovePicture ? run.events.filter(({followsSay}) => !followsSay) : [];
      return [
        ...events
          .map(event => ({time: Math.min(start + event.time, end), scene, event}))
          .sort((a, b) => a.event.time - b.event.time),
        {time: end, scene},
      ];
    });
    this.#videoEnd = (frames + 1) / fps;
    const spoken = lines.map(line => {
      const scene = picture.find(({time}) => time > line.start)?.scene ?? reference.length;
      return {time: line.start, scene, line};
    });
    // An event at the very start of a line comes first, and the line follows it.
    this.moments = [...picture, ...spoken].sort((a, b) => a.time - b.time);
    this.plan = {lines: [], scenes: reference.map(() => ({events: [], frames: 0})), late: []};
  }

  placeLine(line: Line, index: number): void {
    const {scene} = this.moments[index]!;
    const last = this.#last;
    const events = this.moments.slice(index).filter(({event}) => event);
    const within = events.filter(({time}) => time < line.end);
    const isAwaited = events.some(
      other => other.time >= line.end && other.scene === (within.at(-1)?.scene ?? scene),
    );
    const isFree = isAwaited || within.length > 0;

    const inPicture = line.start + this.#shift / this.planning.fps;
    const previous = this.moments[index - 1];
    const followsCut = previous && !previous.line && !previous.event;
    const wanted = isFree
      ? Math.max(this.#inPause(line.start), followsCut ? inPicture : -Infinity)
      : inPicture;
    // Two who speak at once in the default locale may do so here.
    const pause = last ? line.start - last.line.end : -1;
    const start =
      pause < -ROUNDING ? wanted : Math.max(wanted, last!.placed.end + Math.min(pause, BREATH));
    const placed: Placed = {start, end: start + line.length, tempo: 1};
    if (!isAwaited) this.#fit(line, placed, index, within.at(-1)?.time, start - wanted);

    this.plan.lines.push(placed);
    this.#last = {line, placed, isFree, isFixed: false};
    this.#lateness = 0;
  }

  placeEvent(event: ReachedEvent, index: number): void {
    const {time, scene} = this.moments[index]!;
    const {fps, runs} = this.planning;
    const own = runs[scene]!.events.find(({name}) => name === event.name) ?? event;
    // From here on, times count from the start of the scene.
    const sceneStart = this.#startOf(scene) + this.#shiftOfScene / fps;
    const reached = this.#nowOf(scene, own.reached, event.reached);
    const last = this.#last;
    const line = last && time < last.line.end ? last : undefined;
    const place = line ? placeIn(line.line, line.placed, time) : this.#inPause(time);
    const wanted = own.isDragged ? own.time : place - sceneStart;
    const late = own.isDragged ? 0 : Math.max(0, reached - wanted);

    // By whole frames, so that the scene's length changes by whole frames too.
    const frames = Math.max(
      Math.round((wanted - event.time) * fps),
      Math.ceil((reached - event.time) * fps - ROUNDING),
    );
    const planned = own.isDragged ? Math.max(own.time, reached) : event.time + frames / fps;
    this.plan.scenes[scene]!.events.push([event.name, planned]);
    this.#shift = this.#shiftOfScene + (planned - event.time) * fps;

    if (line && !line.isFixed) {
      line.placed.start += late;
      line.placed.end += late;
    } else {
      this.#lateness = line ? late : this.#lateness + late;
      if (line && late > TOLERANCE)
        this.plan.late.push({scene, name: event.name, time: sceneStart + planned, seconds: late});
    }
    if (last) last.isFixed = true;
  }

  endScene(index: number): void {
    const {scene} = this.moments[index]!;
    const {fps, reference, runs, mayMovePicture} = this.planning;
    const usual = reference[scene]!.frames;
    const own = mayMovePicture
      ? this.#nowOf(scene, runs[scene]!.frames / fps, usual / fps, 1.5 / fps) * fps
      : usual;
    const frames = Math.max(0, Math.round(own)) + Math.ceil(this.#hold * fps);
    this.plan.scenes[scene]!.frames = frames;
    this.#shift = this.#shiftOfScene += frames - usual;
    this.#hold = 0;
  }

  /** No later event can wait for the line, so what is left of it after `lastEvent` must fit the picture. */
  #fit(
    line: Line,
    placed: Placed,
    index: number,
    lastEvent: number | undefined,
    delay: number,
  ): void {
    const next = this.moments
      .slice(index + 1)
      .find(other => other.line && other.time >= line.end - ROUNDING);
    const deadline = next
      ? next.time - Math.min(BREATH, next.time - line.end)
      : Math.max(line.end, this.#videoEnd);
    const from = lastEvent ?? line.start;
    const needed = (line.length * (line.end - from)) / (line.end - line.start);
    const room = deadline - from;
    const left = Math.max(ROUNDING, room - (lastEvent === undefined ? delay : 0));
    placed.tempo = Math.min(FASTEST_TEMPO, Math.max(1, needed / left));
    placed.end = placed.start + line.length / placed.tempo;

    const over = needed / FASTEST_TEMPO - room;
    if (over <= ROUNDING * 10) return;
    const [previous, following] = [this.moments[index - 1], this.moments.slice(index + 1)];
    const hasEvent = lastEvent !== undefined || !!previous?.event;
    const endsScene =
      following.find(({event}) => !event)?.line === undefined &&
      following.some(({line, event}) => !line && !event);
    if (hasEvent && endsScene) this.#hold = over;
    else placed.tooLong = {seconds: over, share: (room * FASTEST_TEMPO) / needed};
  }

  /** When a moment between two lines comes, with the recording's own pause. */
  #inPause(time: number): number {
    const last = this.#last;
    if (!last) return time + this.#lateness;
    if (last.isFree && last.placed.tempo === 1)
      return last.placed.end + (time - last.line.end) + this.#lateness;
    return Math.max(time + this.#shift / this.planning.fps, last.placed.end);
  }

  /**
   * When a scene gets to a point now. Animations keep their speed, so it is as long after the event before it as
   * it was in the last run. `seen` is the point in that run, and `usual` in the default locale.
   */
  #nowOf(scene: number, seen: number, usual: number, slack = ROUNDING): number {
    const {reference, runs} = this.planning;
    const timeIn = ({events}: SceneRun, name: string): number | undefined =>
      events.find(event => event.name === name)?.time;
    const before = this.plan.scenes[scene]!.events.findLast(
      ([name]) =>
        timeIn(reference[scene]!, name)! <= usual + slack &&
        timeIn(runs[scene]!, name) !== undefined,
    );
    return before ? before[1] + seen - timeIn(runs[scene]!, before[0])! : seen;
  }

  #startOf(scene: number): number {
    const {reference, fps} = this.planning;
    return reference.slice(0, scene).reduce((sum, {frames}) => sum + frames, 0) / fps;
  }
}

function placeIn(line: Line, placed: Placed, time: number): number {
  return (
    placed.start + ((placed.end - placed.start) * (time - line.start)) / (line.end - line.start)
  );
}
