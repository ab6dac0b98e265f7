// Chrome turns a canvas into video with the BT.601 matrix, and then labels the primaries and transfer
// as BT.601 too. They are still sRGB's, and players that manage colour would shift every hue.

const SRGB = {primaries: 'bt709', transfer: 'iec61966-2-1'} as const;

// In H.264's parameters: a flag, then primaries, transfer and matrix, at no fixed bit offset.
const describe = (...codes: number[]): string => `1${toBits(codes)}`;
const AS_LABELLED = describe(6, 6, 6);
const AS_IT_IS = describe(1, 13, 6);

/** Corrects the labels in the container and in the stream. Other encoders' labels pass as they are. */
export function relabel(meta?: EncodedVideoChunkMetadata): EncodedVideoChunkMetadata | undefined {
  const config = meta?.decoderConfig;
  if (config?.colorSpace?.primaries !== 'smpte170m') return meta;
  const description = config.description && relabelStream(config.description);
  return {
    ...meta,
    decoderConfig: {...config, description, colorSpace: {...config.colorSpace, ...SRGB}},
  };
}

function relabelStream(description: AllowSharedBufferSource): Uint8Array {
  const bytes = ArrayBuffer.isView(description)
    ? new Uint8Array(description.buffer, description.byteOffset, description.byteLength)
    : new Uint8Array(description);
  const parts = toBits([...bytes]).split(AS_LABELLED);
  // More than one match could be a coincidence, and a wrong label is better than a broken stream.
  if (parts.length !== 2) return bytes;
  return Uint8Array.from(parts.join(AS_IT_IS).match(/.{8}/g)!, byte => parseInt(byte, 2));
}

function toBits(bytes: number[]): string {
  return bytes.map(byte => byte.toString(2).padStart(8, '0')).join('');
}
