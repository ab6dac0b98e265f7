// Encoded frames and sound, as they go from a page or FFmpeg to the disk, and on into a file.

export interface Packet {
  /** For PNG and ProRes frames, empty if the picture is that of the packet before. */
  data: Uint8Array;
  /** A second VP9 stream, for transparency. */
  alpha?: Uint8Array;
  isKey: boolean;
  /** When it is shown: frames from the start of its segment, or seconds for sound. */
  time: number;
  /** Seconds. Only sound has it. */
  duration?: number;
}

/** What a decoder must know of a stream: WebCodecs' config, with its bytes in base64. */
export interface StreamConfig {
  codec: string;
  description?: string;
  codedWidth?: number;
  codedHeight?: number;
  colorSpace?: VideoColorSpaceInit;
  sampleRate?: number;
  numberOfChannels?: number;
}

/** How every video is coded and tagged. */
export const BT709 = {
  primaries: 'bt709',
  transfer: 'bt709',
  matrix: 'bt709',
  fullRange: false,
} as const;

/** Where a page posts frames for FFmpeg, from the server's root. */
export const UPLOAD_ROUTE = '@backlot/frames';

export interface Upload {
  id: string;
  bytes: number;
}

/** Some frames for FFmpeg, as what changed in each. `encode/frame-patch.ts` has the format. */
export interface FrameBatch {
  data: Uint8Array;
  /** Set if the bytes follow by `UPLOAD_ROUTE` instead. */
  upload?: Upload;
}
