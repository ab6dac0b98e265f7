// One stream through WebCodecs, as a promise for each frame.
import {renderError, messageOf} from '../../errors.js';
import type {EncoderChoice} from './encoder-config.js';

// Seconds of the ceiling's rate that a stream may be ahead by, as it is after a key frame.
const BURST = 1;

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
  #failure?: Error;

  constructor(private readonly choice: EncoderChoice) {
    this.#ceiling = choice.ceiling;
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
      this.#encoder.encode(frame, {keyFrame, ...this.choice.options});
    });
    frame.close();
    // Awaited later, perhaps after it has failed.
    encoded.catch(() => undefined);
    return encoded;
  }

  /** Resolves when fewer than `limit` frames wait to be encoded. */
  async room(limit: number): Promise<void> {
    while (!this.#failure && this.#encoder.encodeQueueSize >= limit)
      await new Promise(resolve => (this.#encoder.ondequeue = resolve));
  }

  async close(): Promise<void> {
    await Promise.all([this.#retired, this.#stop(this.#encoder)]);
    if (this.#waiting.size) this.#fail('It left frames out.');
  }

  #start(config: VideoEncoderConfig): VideoEncoder {
    const encoder = new VideoEncoder({
      output: (chunk, meta) => {
        const data = new Uint8Array(chunk.byteLength);
        chunk.copyTo(data);
        this.#bits += data.length * 8;
        this.decoderConfig ??= meta?.decoderConfig;
        this.#waiting.get(chunk.timestamp)?.resolve({data, isKey: chunk.type === 'key'});
        this.#waiting.delete(chunk.timestamp);
      },
      error: error => this.#fail(messageOf(error)),
    });
    encoder.configure(config);
    return encoder;
  }

  async #stop(encoder: VideoEncoder): Promise<void> {
    await encoder.flush().catch((error: unknown) => this.#fail(messageOf(error)));
    if (encoder.state !== 'closed') encoder.close();
  }

  #fail(cause: string): void {
    this.#failure ??= renderError(
      'encoder',
      `The video encoder failed: ${cause} Try another --encoder or --format, or a smaller --scale.`,
    );
    for (const {reject} of this.#waiting.values()) reject(this.#failure);
    this.#encoder.dispatchEvent(new Event('dequeue'));
  }
}
