// What the renderer and its pages say to each other. All of it is plain data.
import type {RenderReason} from '../errors.js';
import type {Moment, FindingDraft} from '../findings.js';
import type {SceneRun} from '../motion-canvas/scene-timing.js';
import type {Chapter} from '../scene/chapters.js';
import type {Cue} from '../scene/cues.js';
import type {Timing} from '../scene/narration.js';
import type {Format} from './formats.js';
import type {FrameBatch, Packet, StreamConfig} from './packets.js';
import type {Shot, Sighting, Span} from './review/types.js';
import type {TimelinePlan} from './timing/timeline-plan.js';

export const QUALITIES = ['low', 'medium', 'high', 'best'] as const;
export const ENCODERS = ['auto', 'webcodecs', 'ffmpeg'] as const;

export interface OutputSettings {
  format: Format;
  quality: (typeof QUALITIES)[number];
  encoder: (typeof ENCODERS)[number];
  transparent: boolean;
  /** LUFS. */
  loudness?: number;
}

/** How a page opens its project. */
export interface PageJob {
  /** With none, nothing is encoded. */
  output?: OutputSettings;
  /** What Motion Canvas only logs is a finding, not a failure. */
  ignoreErrors?: boolean;
  /** Milliseconds without progress after which a task is stuck. */
  patience: number;
  fps?: number;
  scale?: number;
  /** The view's width and height. With it, the project's own scale does not count. */
  size?: [number, number];
  /** Pixels that the picture's longer side has at a `scale` of 1, whatever the view's size. */
  longerSide?: number;
  /** How many moments each frame is the mean of. */
  motionBlur?: number;
  variables?: Record<string, unknown>;
  /** True if the variables came from CSV, where every value is text. */
  areVariablesText?: boolean;
  /** The job's locale, if it has rules of its own for text. */
  textLocale?: string;
  /** For a locale that is dubbed, or shares the default locale's timing. */
  timeline?: TimelinePlan;
}

/** What some of a project's code took from outside its modules. */
export interface Trace {
  variables: string[];
  /** The ids of cache entries. */
  assets: string[];
  urls: string[];
  /** `text`, if it has text that some locale lays out in its own way. */
  locale: string[];
}

export interface Traced {
  /** Of loading the project, then of the scenes that were asked about. */
  trace: Trace;
  /** Every URL that a trace of this page holds. Others cannot be put down to a scene. */
  tracedUrls: string[];
  /** The assets for which `cached` gave null, and that no call has asked for since. */
  uncachedReads: string[];
}

export interface Outline {
  /** `module` is the id of its `?scene` import. */
  scenes: {name: string; module?: string}[];
  fps: number;
  /** As they will be in the file. */
  width: number;
  height: number;
  /** Seconds. A null end is the end of the video. */
  range: [number, number | null];
  /** The project's own sound, unless a dub replaces it. */
  track?: Pick<Cue, 'url' | 'start'>;
  /** The lines of the narration, and a dub's bed, with `start` from the start of the video. */
  narration: Cue[];
  variableNames: string[];
  /** The browser's encoder that the job's settings lead to. */
  encoder?: string;
}

export interface Measurement {
  frames: number;
  /** For how many of its first frames it is drawn with the scene before it. */
  overlap: number;
  /** With `start` from the start of the scene. */
  cues: Cue[];
  chapters: Chapter[];
  /** When the wait for each time event ends, in seconds from the start of the scene. */
  events: [name: string, time: number][];
}

/** Frames of a video, and how a page gets to them. */
export interface Stretch {
  /** The frames of each scene that has to run once before any is played, from the first scene on. */
  lengths: number[];
  /** The scene from whose start the playback must come. */
  playFrom: number;
  from: number;
  frames: number;
}

export interface PlayTask extends Stretch {
  /** The only frames to draw, counted from `from`. Default: all. */
  sample?: number[];
  /** The fingerprint of every frame. Playing stops at the first that has another. */
  expected?: string[];
  /** Without this, nothing is painted. */
  encode?: boolean;
}

export interface Played extends Encoded {
  /** Of the frames that were drawn, up to the first that was not as expected. */
  fingerprints: string[];
  isUnexpected: boolean;
}

export interface SoundTask extends Pick<OutputSettings, 'loudness'> {
  /** With `start` from the start of the video, and each with its end. */
  cues: Cue[];
  from: number;
  frames: number;
}

/** `from` and `length` count samples at `rate`. */
export interface VoiceTask {
  url: string;
  rate: number;
  from: number;
  length: number;
}

export interface SheetTask {
  /** `png` is in base64. All are of one size. */
  tiles: {png: string; time: string; scene: string}[];
  format: 'png' | 'jpeg';
}

export interface Encoded {
  /** Absent for pictures, and when FFmpeg encodes. */
  config?: StreamConfig;
}

/** What a page can be asked to do, one thing at a time, `open` first. */
export interface PageCalls {
  open(job: PageJob): Promise<Outline>;
  /** Scenes go in order. `mustReload`: the project's modules read the cache before its scenes had filled it. */
  measure(task: {scene: number}): Promise<Measurement & {mustReload: boolean}>;
  /** Runs all scenes, and tells when they reach their time events and what they say. */
  survey(task: object): Promise<{runs: SceneRun[]; mustReload: boolean}>;
  /** Gets the dub, and plans this locale's timeline against the default locale's. */
  retime(task: {reference: SceneRun[]; timing: Timing}): Promise<TimelinePlan>;
  /** Does what the first `play` would have to do anyway. */
  prepare(task: Pick<Stretch, 'lengths'>): Promise<void>;
  play(task: PlayTask): Promise<Played>;
  /** Plays the frames, and tells what text they show. */
  review(task: Stretch & {silences: Span[]}): Promise<Sighting>;
  /** Plays the frames, and gives a `data:` URL for each shot. They go in order. */
  photograph(task: Stretch & {shots: Shot[]}): Promise<string[]>;
  /** The seconds of a sound file in which something can be heard. */
  listen(task: {url: string}): Promise<Span[]>;
  /** One channel of 16-bit samples, in base64. */
  decodeVoice(task: VoiceTask): Promise<string>;
  mix(task: SoundTask): Promise<Encoded>;
  /** Gives a picture's file, in base64. */
  drawSheet(task: SheetTask): Promise<string>;
  /** What these scenes have read so far. */
  trace(task: {scenes: number[]}): Promise<Traced>;
}

/** How a call ended. */
export type Reply<Value> =
  {value: Value} | {failure: {message: string; stack: string; reason: RenderReason}};

export interface Heartbeat {
  /** The playback's frame, which also moves while scenes are measured. */
  frame: number;
  /** How many frames of the current task are played. Absent on the way to its first. */
  done?: number;
  /** True once only the encoder is at work. The page can then take its next call. */
  isFinishing?: boolean;
}

/** With its bytes in base64. */
export type Sent<T> = {[Key in keyof T]: NonNullable<T[Key]> extends Uint8Array ? string : T[Key]};

/** Globals of the page. */
export interface RenderPage {
  /** `stream` is the first frame of their segment, and 0 for sound. */
  backlotPackets: (packets: Sent<Packet>[], stream: number) => Promise<void>;
  /** For FFmpeg to encode. */
  backlotFrame: (change: Sent<FrameBatch>) => Promise<void>;
  backlotBeat: (beat: Heartbeat) => Promise<void>;
  /** `stack` lets the command name the scene's line. */
  backlotReport: (draft: FindingDraft, stack?: string) => Promise<void>;
  /** Resolves once the page has no request under way, clips and sockets aside, or after a few seconds. */
  backlotQuiet: () => Promise<void>;
  /** Set by the page once its project has loaded. */
  backlotMoment?: () => Moment;
}
