// A segment or a video's sound on disk: its packets, then JSON, then the JSON's length and a checksum of all before it.
import {closeSync, fstatSync, openSync, readSync, rmSync, writeFileSync} from 'node:fs';
import {crc32} from 'node:zlib';
import {backlotError} from '../../../runtime/errors.js';
import type {FindingDraft} from '../../../runtime/findings.js';
import type {Packet, StreamConfig} from '../../../runtime/render/packets.js';
import {chunksOf} from '../../files/chunks.js';
import {systemCodeOf} from '../../files/system-error.js';

const HEADER = 25;
const TRAILER = 8;

interface Trailer {
  config?: StreamConfig;
  packets: number;
  /** Only sound has its own. */
  findings?: FindingDraft[];
}

export interface PacketFile extends Trailer {
  path: string;
  isReused?: boolean;
  /** True if the team's store has it. */
  isShared?: boolean;
}

/** Leaves no file if `write` throws or gives nothing. */
export async function writePackets(
  path: string,
  write: (add: (packet: Packet) => void) => Promise<Omit<Trailer, 'packets'> | undefined>,
): Promise<PacketFile | undefined> {
  let writer: PacketWriter | undefined;
  let file: PacketFile | undefined;
  try {
    const open = (writer = new PacketWriter(path));
    const facts = await write(packet => open.add(packet));
    if (!facts) return undefined;
    const trailer = {...facts, packets: open.count};
    open.finish(trailer);
    return (file = {...trailer, path});
  } catch (error) {
    const code = systemCodeOf(error);
    throw backlotError(
      'ERR_DISK',
      `Cannot write a segment (${code}). Check that render.cachePath is a writable folder with room.`,
    );
  } finally {
    writer?.close();
    if (writer && !file) rmSync(path, {force: true});
  }
}

/** Undefined if it is damaged. */
export async function openPacketFile(path: string): Promise<PacketFile | undefined> {
  const trailer = (await readTrailer(path)) as Trailer | undefined;
  return trailer && {...trailer, path};
}

export class PacketWriter {
  count = 0;
  #file?: number;
  #checksum = 0;

  constructor(readonly path: string) {
    this.#file = openSync(path, 'wx');
  }

  add({data, alpha = new Uint8Array(), isKey, time, duration = 0}: Packet): void {
    const header = Buffer.alloc(HEADER);
    header.writeUInt32LE(data.length, 0);
    header.writeUInt32LE(alpha.length, 4);
    header.writeDoubleLE(time, 8);
    header.writeDoubleLE(duration, 16);
    header[24] = +isKey;
    this.#write(Buffer.concat([header, data, alpha]));
    this.count++;
  }

  finish(value: unknown): void {
    const json = Buffer.from(JSON.stringify(value));
    this.#write(Buffer.concat([json, uint32(json.length)]));
    this.#write(uint32(this.#checksum));
    this.close();
  }

  close(): void {
    if (this.#file !== undefined) closeSync(this.#file);
    this.#file = undefined;
  }

  #write(bytes: Buffer): void {
    if (this.#file === undefined) return;
    writeFileSync(this.#file, bytes);
    this.#checksum = crc32(bytes, this.#checksum);
  }
}

/** Undefined if the file is damaged. */
export async function readTrailer(path: string): Promise<unknown> {
  const file = openSync(path, 'r');
  try {
    const {size} = fstatSync(file);
    if (size < TRAILER) return undefined;
    const trailer = readAt(file, size - TRAILER, TRAILER);
    let checksum = 0;
    for await (const chunk of chunksOf(path, size - 5)) checksum = crc32(chunk, checksum);
    if (checksum !== trailer.readUInt32LE(4)) return undefined;
    const length = trailer.readUInt32LE(0);
    return JSON.parse(readAt(file, size - TRAILER - length, length).toString());
  } finally {
    closeSync(file);
  }
}

export function* readPackets(path: string): Generator<Packet> {
  const file = openSync(path, 'r');
  try {
    const last = fstatSync(file).size - TRAILER;
    const end = last - readAt(file, last, TRAILER).readUInt32LE(0);
    for (let at = 0; at < end;) {
      const header = readAt(file, at, HEADER);
      const [size, alphaSize] = [header.readUInt32LE(0), header.readUInt32LE(4)];
      const bytes = readAt(file, at + HEADER, size + alphaSize);
      at += HEADER + bytes.length;
      yield {
        data: bytes.subarray(0, size),
        alpha: alphaSize ? bytes.subarray(size) : undefined,
        isKey: header[24] === 1,
        time: header.readDoubleLE(8),
        duration: header.readDoubleLE(16),
      };
    }
  } finally {
    closeSync(file);
  }
}

function readAt(file: number, position: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  readSync(file, bytes, 0, length, position);
  return bytes;
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32LE(value);
  return bytes;
}
