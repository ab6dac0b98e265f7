import type {Packet, StreamConfig} from '../packets.js';
import type {RenderPage, Sent} from '../protocol.js';

const BATCH_BYTES = 2 ** 20;

export interface Picture {
  canvas: HTMLCanvasElement;
  /** Red, green and blue, if the canvas still lacks its background. */
  background?: number[];
}

export interface PictureFormat {
  width: number;
  height: number;
  fps: number;
}

/** Takes a segment's frames in order. */
export interface Sink {
  add(picture: Picture): Promise<void>;
  /** The next frame is the one last added. The canvas is not read. Never a segment's first call. */
  repeat(): Promise<void>;
  finish(): Promise<StreamConfig | undefined>;
}

/** Sends packets through the browser's driver, since the browser keeps the body of every request. */
export class Outbox {
  #packets: Sent<Packet>[] = [];
  #bytes = 0;
  #sent = Promise.resolve();

  /** `stream` tells its packets from those of a segment that is still being finished. */
  constructor(private readonly stream = 0) {}

  /** Awaiting it keeps memory flat. */
  add({data, alpha, ...facts}: Packet): Promise<void> {
    this.#packets.push({...facts, data: toBase64(data), alpha: alpha && toBase64(alpha)});
    const earlier = this.#sent;
    if ((this.#bytes += data.length) >= BATCH_BYTES) void this.flush();
    return earlier;
  }

  flush(): Promise<void> {
    const packets = this.#packets.splice(0);
    this.#bytes = 0;
    return (this.#sent = (window as unknown as RenderPage).backlotPackets(packets, this.stream));
  }
}

export function toStreamConfig(config: VideoDecoderConfig | AudioDecoderConfig): StreamConfig {
  const {description} = config;
  const bytes = ArrayBuffer.isView(description)
    ? new Uint8Array(description.buffer, description.byteOffset, description.byteLength)
    : description && new Uint8Array(description);
  return JSON.parse(
    JSON.stringify({...config, description: bytes && toBase64(bytes)}),
  ) as StreamConfig;
}

export function toBase64(bytes: Uint8Array & {toBase64?: () => string}): string {
  if (bytes.toBase64) return bytes.toBase64();
  let text = '';
  for (let start = 0; start < bytes.length; start += 8192) {
    text += String.fromCharCode(...bytes.subarray(start, start + 8192));
  }
  return btoa(text);
}
