// Encodes one segment with an installed FFmpeg, whose files are smaller than the browser's.
import {spawn, type ChildProcessByStdio} from 'node:child_process';
import {rm} from 'node:fs/promises';
import type {Readable, Writable} from 'node:stream';
import {backlotError, renderError, type BacklotError} from '../../../runtime/errors.js';
import {
  BT709,
  type ChangedRows,
  type Packet,
  type StreamConfig,
} from '../../../runtime/render/packets.js';
import {EncodedPacketSink, FilePathSource, Input, MP4, WEBM} from '../../vendor/mediabunny.js';
import {ffmpegArguments, type FfmpegSettings} from './ffmpeg-arguments.js';

export {findFfmpeg} from './find-ffmpeg.js';

const KEPT_LOG_LENGTH = 4096;

/** Segments with the same settings can be joined without encoding again. */
export class FfmpegEncoder {
  readonly #process: ChildProcessByStdio<Writable, null, Readable>;
  /** Gives the failure, if there was one, once FFmpeg is gone. */
  readonly #exit: Promise<BacklotError | undefined>;
  readonly #frame: Uint8Array;
  #frameCount = 0;
  /** Until it settles, the pipe is still reading `#frame`. */
  #written: Promise<void> = Promise.resolve();
  #isAborted = false;

  constructor(
    path: string,
    private readonly settings: FfmpegSettings,
    private readonly scratchFile: string,
  ) {
    this.#frame = new Uint8Array((settings.width * settings.height * 3) / 2);
    this.#process = spawn(path, ffmpegArguments(settings, scratchFile), {
      stdio: ['pipe', 'ignore', 'pipe'],
      windowsHide: true,
    });
    // A broken pipe says less than the exit that follows it.
    this.#process.stdin.on('error', () => {});
    this.#exit = this.#watchExit();
  }

  /**
   * Resolves once FFmpeg has taken the frame before, so it works while the next is drawn.
   * The first change covers every row.
   */
  add(change: ChangedRows): Promise<void> {
    const patched = this.#written.then(() => patchFrame(this.#frame, change, this.settings));
    this.#written = patched.then(() => this.#writeFrame());
    // The next call reports it.
    this.#written.catch(() => {});
    return patched;
  }

  /** Packets come in decode order. */
  async finish(onPacket: (packet: Packet) => void): Promise<StreamConfig> {
    try {
      await this.#written;
      this.#process.stdin.end();
      const error = await this.#exit;
      if (error) throw error;
      return await this.#readBack(onPacket);
    } finally {
      await this.#cleanUp();
    }
  }

  abort(): void {
    this.#isAborted = true;
    void this.#cleanUp();
  }

  #watchExit(): Promise<BacklotError | undefined> {
    let log = '';
    this.#process.stderr.setEncoding('utf8').on('data', (text: string) => {
      log = (log + text).slice(-KEPT_LOG_LENGTH);
    });
    return new Promise(resolve => {
      this.#process.on('error', error => resolve(failure(error.message)));
      this.#process.on('close', (code, signal) => {
        if (this.#isAborted) resolve(backlotError('ERR_ABORTED', 'Encoding was stopped.'));
        else if (code === 0) resolve(undefined);
        else resolve(failure(gistOf(log) || `it ended with ${signal ?? `code ${code}`}`));
      });
    });
  }

  async #writeFrame(): Promise<void> {
    const error = await new Promise(resolve => this.#process.stdin.write(this.#frame, resolve));
    if (error) throw (await this.#exit) ?? failure('it ended before the last frame');
    this.#frameCount++;
  }

  async #readBack(onPacket: (packet: Packet) => void): Promise<StreamConfig> {
    const {width, height, fps} = this.settings;
    const input = new Input({source: new FilePathSource(this.scratchFile), formats: [MP4, WEBM]});
    try {
      const track = await input.getPrimaryVideoTrack();
      const config = await track?.getDecoderConfig();
      if (!track || !config) throw failure('it wrote no video');

      let start: number | undefined;
      let count = 0;
      for await (const {data, type, timestamp} of new EncodedPacketSink(track).packets()) {
        start ??= timestamp;
        onPacket({data, isKey: type === 'key', time: Math.round((timestamp - start) * fps)});
        count++;
      }
      if (count !== this.#frameCount)
        throw failure(`it wrote ${count} of ${this.#frameCount} frames`);

      const description = config.description as Uint8Array | undefined;
      return {
        codec: config.codec,
        description: description && Buffer.from(description).toString('base64'),
        codedWidth: width,
        codedHeight: height,
        colorSpace: BT709,
      };
    } finally {
      input.dispose();
    }
  }

  async #cleanUp(): Promise<void> {
    // FFmpeg would answer a gentler signal by encoding all that it holds.
    this.#process.kill('SIGKILL');
    await this.#exit;
    // A scratch file left behind is no reason to lose a segment.
    await rm(this.scratchFile, {force: true, maxRetries: 3}).catch(() => {});
  }
}

function patchFrame(frame: Uint8Array, change: ChangedRows, settings: FfmpegSettings): void {
  const {top, rows, data} = change;
  let from = 0;
  let plane = 0;
  // U and V have a quarter of the samples of Y.
  for (const share of [1, 1 / 4, 1 / 4]) {
    const bytesPerRow = settings.width * share;
    frame.set(data.subarray(from, from + rows * bytesPerRow), plane + top * bytesPerRow);
    from += rows * bytesPerRow;
    plane += settings.height * bytesPerRow;
  }
}

/** The last line says what FFmpeg gave up on, and the first often says why. */
function gistOf(log: string): string {
  const lines = log.trim().split(/\s*\n\s*/);
  return [...new Set([lines[0], lines.at(-1)])].join('; ').replace(/\.$/, '');
}

function failure(cause: string): BacklotError {
  return renderError(
    'encoder',
    `FFmpeg failed: ${cause}. Mend that, set FFMPEG_PATH to another build, or use --encoder webcodecs.`,
  );
}
