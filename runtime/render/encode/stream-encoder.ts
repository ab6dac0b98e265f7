// One stream through WebCodecs, as a promise for each frame.
import {renderError, messageOf} from '../../errors.js';
import {isHardware, type EncoderChoice} from './encoder-config.js';
import {HardwareCheck} from './hardware-check.js';

// Seconds of the ceiling's rate that a stream may be ahead by, as it is after a key frame.
const BURST = 1;
// A hardware encoder that is waited for this long, and neither takes nor gives a frame, has hung.
const PATIENCE_SECONDS = 10;
// H.264 lets an encoder look 16 frames ahead, and drivers queue some more.
const MOST_HELD_FRAMES = 64;
export const SHORT_QUEUE = 4;

export interface EncodedFrame {
  data: Uint8Array;
  isKey: boolean;
}

export class StreamEncoder {
  /** Known once the first frame is encoded. */
  decoderConfig?: VideoDecoderConfig;
  #encoder: VideoEncoder;
  #retired?: Promise<void>;
  readonly #waiting = new Map<
    number,
    {resolve: (frame: EncodedFrame) => void; reject: (error: Error) => void}
  >();
  #ceiling?: number;
  #bits = 0;
  #lastFrameBits = Infinity;
  #failure?: Error;
  readonly #check?: HardwareCheck;
  /** Ends the wait of `#until` early, for it to look again. */
  #wake?: () => void;

  constructor(private readonly choice: EncoderChoice) {
    this.#ceiling = choice.ceiling;
    if (isHardware(choice)) this.#check = new HardwareCheck(choice);
    this.#encoder = this.#start(choice.config);
  }

  /** Closes the frame. */
  encode(frame: VideoFrame, keyFrame: boolean): Promise<EncodedFrame> {
    const encoded = new Promise<EncodedFrame>((resolve, reject) => {
      if (this.#failure) throw this.#failure;
      if (this.#ceiling && this.#bits > this.#ceiling * (frame.timestamp / 1e6 + BURST)) {
        // A running encoder does not take a rate on.
        this.#retired = this.#stop(this.#encoder);
        this.#encoder = this.#start({...this.choice.config, bitrate: this.#ceiling});
        keyFrame = true;
        this.#ceiling = undefined;
      }
      this.#waiting.set(frame.timestamp, {resolve, reject});
      this.#attempt(() => this.#encoder.encode(frame, {keyFrame, ...this.choice.options}));
    });
    frame.close();
    // Awaited later, perhaps after it has failed.
    encoded.catch(() => undefined);
    return encoded;
  }

  /** Resolves when fewer than `limit` frames wait to be encoded. */
  room(limit: number): Promise<void> {
    // What waits is encoded before the ceiling can take hold, so near it little may wait.
    const isNearCeiling = (): boolean =>
      2 * this.#lastFrameBits * this.choice.config.framerate! > (this.#ceiling ?? Infinity);
    return this.#until(
      () =>
        this.#encoder.encodeQueueSize < (isNearCeiling() ? Math.min(limit, SHORT_QUEUE) : limit) &&
        this.#waiting.size < MOST_HELD_FRAMES,
    );
  }

  async close(): Promise<void> {
    let isFlushed = false;
    void Promise.all([this.#retired, this.#stop(this.#encoder)]).then(() => {
      isFlushed = true;
      this.#wake?.();
    });
    await this.#until(() => isFlushed);
    if (this.#waiting.size) throw this.#fail('It left frames out.');
  }

  /** Rejects once the encoder has failed. */
  async #until(isDone: () => boolean): Promise<void> {
    while (!this.#failure && !isDone()) {
      const hung = `It held on to its frames for ${PATIENCE_SECONDS} seconds.`;
      const timer = this.#check && setTimeout(() => this.#fail(hung), PATIENCE_SECONDS * 1000);
      await new Promise<void>(resolve => (this.#wake = resolve));
      clearTimeout(timer);
    }
    if (this.#failure) throw this.#failure;
  }

  #start(config: VideoEncoderConfig): VideoEncoder {
    const encoder = new VideoEncoder({
      output: (chunk, meta) => this.#take(chunk, meta?.decoderConfig),
      error: error => void this.#fail(messageOf(error)),
    });
    encoder.ondequeue = () => this.#wake?.();
    this.#attempt(() => encoder.configure(config));
    return encoder;
  }

  #take(chunk: EncodedVideoChunk, config?: VideoDecoderConfig): void {
    const [due] = this.#waiting.keys();
    const fault = this.#check?.faultOf(chunk, config, due);
    if (fault) return void this.#fail(fault);
    const data = new Uint8Array(chunk.byteLength);
    chunk.copyTo(data);
    this.#bits += this.#lastFrameBits = data.length * 8;
    this.decoderConfig ??= config;
    this.#waiting.get(chunk.timestamp)?.resolve({data, isKey: chunk.type === 'key'});
    this.#waiting.delete(chunk.timestamp);
    this.#wake?.();
  }

  async #stop(encoder: VideoEncoder): Promise<void> {
    await encoder.flush().catch((error: unknown) => this.#fail(messageOf(error)));
    if (encoder.state !== 'closed') encoder.close();
  }

  #attempt(call: () => void): void {
    try {
      call();
    } catch (error) {
      this.#fail(messageOf(error));
    }
  }

  /** Gives the first failure, which the later ones only follow from. */
  #fail(cause: string): Error {
    const sentence = cause.replace(/\.?$/, '.');
    this.#failure ??= this.#check
      ? renderError('hardware-encoder', `The hardware encoder failed: ${sentence}`)
      : renderError(
          'encoder',
          `The video encoder failed: ${sentence} Try another --encoder or --format, or a smaller --scale.`,
        );
    for (const {reject} of this.#waiting.values()) reject(this.#failure);
    // A chip has only a few sessions to give. There is no encoder yet if configuring it threw.
    if (this.#encoder && this.#encoder.state !== 'closed') this.#encoder.close();
    this.#wake?.();
    return this.#failure;
  }
}
