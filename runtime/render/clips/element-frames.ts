// Seeks an element, for the clips that only an element can decode.
import {EncodedPacketSink} from '../../vendor/mediabunny.js';
import {editListError} from './clip-errors.js';
import type {ClipFile} from './clip-file.js';
import type {FrameSource} from './frame-source.js';

// Seconds. On the very edge between two frames, an element may show either.
const INSIDE_FRAME = 0.001;
const SLOWEST_RATE = 1 / 16;
const MOST_WAITS_FOR_FRAME = 30;
const METADATA = {metadataOnly: true};

export class ElementFrames implements FrameSource {
  readonly #element: HTMLVideoElement;
  readonly #loaded?: Promise<unknown>;
  #shownAt?: number;
  #lastTimestamp?: number;

  /** `source` is a URL, or an element that has loaded. Without `file`, where its frames start is unknown. */
  constructor(
    source: string | HTMLVideoElement,
    private readonly file?: ClipFile | null,
  ) {
    this.#element = typeof source === 'string' ? document.createElement('video') : source;
    if (typeof source !== 'string') return;
    // Or a clip from another origin would make the canvas unreadable.
    this.#element.crossOrigin = 'anonymous';
    this.#element.src = source;
    this.#loaded = this.#once('loadeddata');
  }

  async pictureAt(time: number): Promise<CanvasImageSource> {
    await this.#loaded;
    const packets = this.file && new EncodedPacketSink(this.file.track);
    const wanted = this.file?.timestampOf(time) ?? time + INSIDE_FRAME;
    const packet = await packets?.getPacket(wanted, METADATA);
    // An element follows an edit list by itself, so its times are those of the movie.
    const cutOut = this.file?.isEdited ? wanted - time : 0;
    const target =
      (packet ? packet.timestamp + Math.max(packet.duration / 2, INSIDE_FRAME) : wanted) - cutOut;
    if (target === this.#shownAt) return this.#element;
    await this.#seek((this.#shownAt = target));
    if (!packet) return this.#element;
    await this.#awaitNewFrame(packet.timestamp - cutOut);
    if (
      this.file!.isEdited &&
      Math.abs(this.#timestamp + cutOut - packet.timestamp) > packet.duration / 2
    )
      throw editListError(this.#element.src);
    const nextKey = await packets!.getKeyPacket(this.#timestamp + INSIDE_FRAME, METADATA);
    if (!cutOut && nextKey && nextKey.timestamp > target)
      await this.#creepTo(packet.timestamp, nextKey.timestamp);
    this.#lastTimestamp = this.#timestamp;
    return this.#element;
  }

  rest(): void {
    // The browser lets an idle element's decoder go by itself.
  }

  close(): void {
    if (!this.#loaded) return;
    this.#element.removeAttribute('src');
    this.#element.load();
  }

  get #timestamp(): number {
    const frame = new VideoFrame(this.#element);
    const seconds = frame.timestamp / 1e6;
    frame.close();
    return seconds;
  }

  async #seek(time: number): Promise<void> {
    const seeked = this.#once('seeked');
    this.#element.currentTime = time;
    await seeked;
  }

  /** On a busy machine, "seeked" can come before the element holds the frame. */
  async #awaitNewFrame(wanted: number): Promise<void> {
    const mayBeOld = (shown: number): boolean =>
      Math.abs(shown - wanted) > INSIDE_FRAME && shown === (this.#lastTimestamp ?? shown);
    for (let waits = 0; waits < MOST_WAITS_FOR_FRAME && mayBeOld(this.#timestamp); waits++)
      await new Promise(requestAnimationFrame);
  }

  /** In some MP4 files a seek to just before a key frame lands on it. Only playing gets there. */
  async #creepTo(wanted: number, keyTime: number): Promise<void> {
    const element = this.#element;
    const isThere = (): boolean => this.#timestamp > wanted - INSIDE_FRAME;
    for (let back = keyTime - wanted; isThere() && back < 1; back += keyTime - wanted)
      await this.#seek(Math.max(0, wanted - back + INSIDE_FRAME));
    element.muted = true;
    element.playbackRate = SLOWEST_RATE;
    await element.play();
    while (!isThere() && !element.ended) await new Promise(requestAnimationFrame);
    element.pause();
  }

  #once(event: 'loadeddata' | 'seeked'): Promise<unknown> {
    return new Promise((resolve, reject) => {
      this.#element[`on${event}`] = resolve;
      this.#element.onerror = reject;
    });
  }
}
