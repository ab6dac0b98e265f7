// Hardware encoders differ by chip and driver, so what they give is checked before it is kept.
import type {EncoderChoice} from './encoder-config.js';
import {toStreamConfig} from './sink.js';

/** A file has one decoder config, so all of a page's segments must give the same. */
const firstConfigs = new WeakMap<EncoderChoice, string>();

/** Follows one stream. */
export class HardwareCheck {
  #hasBegun = false;

  constructor(private readonly choice: EncoderChoice) {}

  /** Takes each chunk in its turn. `due` is the timestamp of the oldest frame that is still owed. */
  faultOf(
    chunk: EncodedVideoChunk,
    config: VideoDecoderConfig | undefined,
    due: number | undefined,
  ): string | undefined {
    const isFirst = !this.#hasBegun;
    this.#hasBegun = true;
    if (chunk.timestamp !== due) return 'It dropped a frame, or gave frames out of order.';
    if (isFirst && chunk.type !== 'key') return 'It did not begin with a key frame.';
    if (isFirst && !config?.description) return 'It did not say how to decode its frames.';
    if (!config) return undefined;

    const {codec, description, codedWidth, codedHeight} = toStreamConfig(config);
    const given = JSON.stringify([codec, description, codedWidth, codedHeight]);
    if (!firstConfigs.has(this.choice)) firstConfigs.set(this.choice, given);
    if (firstConfigs.get(this.choice) === given) return undefined;
    return `It changed its configuration ${isFirst ? 'between two segments' : 'midway'}.`;
  }
}
