// Encodes one segment with an installed FFmpeg, which has ProRes, and whose files are smaller than the browser's.
import {spawn, type ChildProcessByStdio} from 'node:child_process';
import {rm} from 'node:fs/promises';
import type {Readable, Writable} from 'node:stream';
import {backlotError, renderError, type BacklotError} from '../../../runtime/errors.js';
import {applyPatches, rawFrameOf} from '../../../runtime/render/encode/frame-patch.js';
import {H264Repeater} from '../../../runtime/render/encode/h264-repeater.js';
import {
  BT709,
  type FrameBatch,
  type Packet,
  type StreamConfig,
} from '../../../runtime/render/packets.js';
import {
  EncodedPacketSink,
  FilePathSource,
  Input,
  MP4,
  QTFF,
  WEBM,
} from '../../vendor/mediabunny.js';
import {ffmpegArguments, type FfmpegSettings} from './ffmpeg-arguments.js';
import {expectUpload} from './ffmpeg-uploads.js';
import {wayAround, type FfmpegFormat} from './find-ffmpeg.js';

export {findFfmpeg} from './find-ffmpeg.js';

const KEPT_LOG_LENGTH = 4096;

/** Segments with the same settings can be joined without encoding again. */
export class FfmpegEncoder {
  readonly #process: ChildProcessByStdio<Writable, null, Readable>;
  /** Gives the failure, if there was one, once FFmpeg is gone. */
  readonly #exit: Promise<BacklotError | undefined>;
  readonly #frame: Uint8Array;
  /** For each frame that FFmpeg was given, how many repeats of it were kept back. */
  readonly #repeats: number[] = [];
  /** Until it settles, the pipe is still reading `#frame`. */
  #written: Promise<void> = Promise.resolve();
  #writtenBefore: Promise<void> = Promise.resolve();
  readonly #stop = new AbortController();

  constructor(
    path: string,
    private readonly settings: FfmpegSettings,
    private readonly scratchFile: string,
  ) {
    const {format, width, height} = settings;
    this.#frame = format === 'mov' ? new Uint8Array(width * height * 4) : rawFrameOf(width, height);
    this.#process = spawn(path, ffmpegArguments(settings, scratchFile), {
      stdio: ['pipe', 'ignore', 'pipe'],
      windowsHide: true,
    });
    // A broken pipe says less than the exit that follows it.
    this.#process.stdin.on('error', () => {});
    this.#exit = this.#watchExit();
  }

  /** Resolves when only this batch and the one before are left, so FFmpeg works while more are drawn. */
  add({data, upload}: FrameBatch): Promise<void> {
    const arriving = upload ? expectUpload(upload, this.#stop.signal) : data;
    const room = this.#writtenBefore;
    this.#writtenBefore = this.#written;
    this.#written = Promise.all([arriving, this.#written]).then(([batch]) => this.#write(batch));
    // A later call reports it.
    this.#written.catch(() => {});
    return room;
  }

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
    this.#stop.abort(backlotError('ERR_ABORTED', 'Encoding was stopped.'));
    void this.#cleanUp();
  }

  #failure(cause: string): BacklotError {
    return failure(cause, this.settings.format);
  }

  #watchExit(): Promise<BacklotError | undefined> {
    let log = '';
    this.#process.stderr.setEncoding('utf8').on('data', (text: string) => {
      log = (log + text).slice(-KEPT_LOG_LENGTH);
    });
    return new Promise(resolve => {
      this.#process.on('error', error => resolve(this.#failure(error.message)));
      this.#process.on('close', (code, signal) => {
        if (this.#stop.signal.aborted) resolve(this.#stop.signal.reason as BacklotError);
        else if (code === 0) resolve(undefined);
        else resolve(this.#failure(gistOf(log) || `it ended with ${signal ?? `code ${code}`}`));
      });
    });
  }

  async #write(batch: Uint8Array): Promise<void> {
    const {format, width, height} = this.settings;
    const picture = this.#frame.subarray(0, width * height * (format === 'mov' ? 4 : 1.5));
    for (const isChanged of applyPatches(batch, this.#frame)) {
      if (!isChanged && format !== 'webm' && this.#repeats.length) {
        this.#repeats[this.#repeats.length - 1]!++;
        continue;
      }
      const error = await new Promise(resolve => this.#process.stdin.write(picture, resolve));
      if (error) throw (await this.#exit) ?? this.#failure('it ended before the last frame');
      this.#repeats.push(0);
    }
  }

  async #readBack(onPacket: (packet: Packet) => void): Promise<StreamConfig> {
    const {format, width, height} = this.settings;
    const input = new Input({
      source: new FilePathSource(this.scratchFile),
      formats: [MP4, QTFF, WEBM],
    });
    try {
      const track = await input.getPrimaryVideoTrack();
      const config = await track?.getDecoderConfig();
      if (!track || !config) throw this.#failure('it wrote no video');

      const description = config.description as Uint8Array | undefined;
      const needsRepeater = format === 'mp4' && this.#repeats.some(Boolean);
      const repeater = needsRepeater ? repeaterFor(description) : undefined;

      let [count, time] = [0, 0];
      for await (const {data, type} of new EncodedPacketSink(track).packets()) {
        onPacket({data: repeater?.renumber(data) ?? data, isKey: type === 'key', time: time++});
        for (let left = this.#repeats[count++] ?? 0; left > 0; left--)
          onPacket({data: repeater?.repeat() ?? new Uint8Array(), isKey: !repeater, time: time++});
      }
      if (count !== this.#repeats.length)
        throw this.#failure(`it wrote ${count} of ${this.#repeats.length} frames`);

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

function repeaterFor(description?: Uint8Array): H264Repeater {
  const repeater = description && H264Repeater.for(description);
  if (!repeater) throw failure('its x264 wrote another kind of stream than was asked for');
  return repeater;
}

/** The last line says what FFmpeg gave up on, and the first often says why. */
function gistOf(log: string): string {
  const lines = log.trim().split(/\s*\n\s*/);
  return [...new Set([lines[0], lines.at(-1)])].join('; ').replace(/\.$/, '');
}

function failure(cause: string, format: FfmpegFormat = 'mp4'): BacklotError {
  return renderError(
    'encoder',
    `FFmpeg failed: ${cause}. Mend that, set FFMPEG_PATH to another build, or use ${wayAround(format)}.`,
  );
}
