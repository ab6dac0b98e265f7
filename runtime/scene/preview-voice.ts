// One cue as it plays in a preview.
import type {Cue} from './cues.js';
import {connectWithCentre} from './preview-channels.js';

// Seconds. A jump is heard, so a smaller drift is left alone, or made up for by the pace.
const DRIFT_TO_JUMP = 0.2;
const DRIFT_TO_CHASE = 0.015;
const CHASE = 0.1;
// Milliseconds for which the picture waits for a clip that is loading.
const LONGEST_START = 400;
// Seconds. The level is set once a frame, and steps would click.
const GLIDE = 0.02;

let audio: AudioContext | undefined;

export interface Steering {
  level: number;
  speed: number;
  /** Seconds of the video. */
  picture: number;
  /** The same by the sound that the picture follows, which is finer. */
  soundTime?: number;
}

export class Voice {
  readonly #element: HTMLAudioElement;
  readonly #level: GainNode;
  /** Which pass of a loop it plays. Absent until it has been placed. */
  #pass?: number;
  #moved = {position: NaN, at: 0};

  constructor(
    private cue: Cue,
    gain: number,
  ) {
    audio ??= new AudioContext();
    void audio.resume();
    this.#element = new Audio(cue.url);
    // An element's own volume cannot go over 1.
    this.#level = new GainNode(audio, {gain});
    connectWithCentre(audio.createMediaElementSource(this.#element), this.#level);
    this.#level.connect(audio.destination);
  }

  /** The seconds of the video that it has reached. Undefined if it is not getting on. */
  get time(): number | undefined {
    const {currentTime, paused, ended} = this.#element;
    const now = performance.now();
    if (currentTime !== this.#moved.position) this.#moved = {position: currentTime, at: now};
    if (paused || ended || now - this.#moved.at > LONGEST_START) return undefined;
    const {start, offset = 0, loopLength = 0, tempo = 1} = this.cue;
    return start + this.#pass! * loopLength + (currentTime - offset) / tempo;
  }

  steer(cue: Cue, {level, speed, picture, soundTime}: Steering): void {
    this.cue = cue;
    const element = this.#element;
    this.#level.gain.linearRampToValueAtTime(level, audio!.currentTime + GLIDE);
    const time = Math.max(cue.start, soundTime ?? picture);
    const {pass, position} = this.#placeOf(time);
    // To play past the end would start the file again.
    const drift =
      element.seeking || position >= element.duration ? 0 : element.currentTime - position;
    if (pass !== this.#pass || Math.abs(drift) > DRIFT_TO_JUMP) return this.place(time);
    const chases = soundTime !== undefined && Math.abs(drift) > DRIFT_TO_CHASE;
    const rate = (chases ? 1 - Math.sign(drift) * CHASE : speed) * (cue.tempo ?? 1);
    if (element.playbackRate !== rate) element.playbackRate = rate;
  }

  /** Jumps to where it should be at these seconds of the video. */
  place(time: number): void {
    const {start, duration} = this.cue;
    if (time < start || time >= start + duration) return this.#element.pause();
    const {pass, position} = this.#placeOf(time);
    this.#pass = pass;
    this.#element.currentTime = position;
    // Browsers refuse until the user has touched the page, and the video should play on regardless.
    this.#element.play().catch(() => undefined);
  }

  stop(): void {
    this.#element.pause();
    this.#element.removeAttribute('src');
    this.#level.disconnect();
  }

  #placeOf(time: number): {pass: number; position: number} {
    const {start, offset = 0, loopLength = Infinity, tempo = 1} = this.cue;
    return {
      pass: Math.floor((time - start) / loopLength),
      position: offset + ((time - start) % loopLength) * tempo,
    };
  }
}
