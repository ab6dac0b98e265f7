import {crc32, deflateSync} from 'node:zlib';

export function png(width: number, height: number) {
  const chunk = (type: string, data: Buffer) => {
    const body = Buffer.concat([Buffer.from(type), data]);
    return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
  };
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', Buffer.concat([uint32(width), uint32(height), Buffer.of(8, 0, 0, 0, 0)])),
    chunk('IDAT', deflateSync(Buffer.alloc((width + 1) * height))),
    chunk('IEND', Buffer.alloc(0)),
  ]);
}

/** Silence, as 8-bit mono at 8 kHz. */
export function wav(seconds: number) {
  const size = seconds * 8000;
  const little = (value: number) => uint32(value).reverse();
  return Buffer.concat([
    ...[Buffer.from('RIFF'), little(36 + size), Buffer.from('WAVEfmt '), little(16)],
    ...[Buffer.of(1, 0, 1, 0), little(8000), little(8000), Buffer.of(1, 0, 8, 0)],
    ...[Buffer.from('data'), little(size), Buffer.alloc(size, 128)],
  ]);
}

function uint32(value: number) {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
