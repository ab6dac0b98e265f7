// Chooses how WebCodecs encodes. The aim is a steady quality, so that a calm video makes a small file.
import {renderError} from '../../errors.js';
import type {OutputSettings} from '../protocol.js';
import {avcLevel, vp9Level} from './levels.js';
import type {PictureFormat} from './sink.js';

const BITS_PER_PIXEL = {low: 0.03, medium: 0.07, high: 0.15, best: 0.4};
const QUANTIZERS = {
  avc: {low: 30, medium: 26, high: 22, best: 16},
  vp9: {low: 40, medium: 32, high: 24, best: 12},
};

export interface EncoderChoice {
  config: VideoEncoderConfig;
  /** For every frame. */
  options?: Record<string, {quantizer: number}>;
  /** Bits a second. A stream that needs more goes on at this rate. */
  ceiling?: number;
}

const choices = new Map<string, Promise<EncoderChoice>>();

/** The same object for all of a page's segments, so that the encoder named is the one that runs. */
export function encoderFor(output: OutputSettings, format: PictureFormat): Promise<EncoderChoice> {
  const key = JSON.stringify([output, format]);
  if (!choices.has(key)) choices.set(key, chooseEncoder(output, format));
  return choices.get(key)!;
}

/** Chromium takes `prefer-hardware` as a demand, and never answers it with software. */
export function isHardware({config}: EncoderChoice): boolean {
  return config.hardwareAcceleration === 'prefer-hardware';
}

export function describeChoice(choice: EncoderChoice): string {
  const {config, options = {}, ceiling} = choice;
  const quantizer = Object.values(options)[0]?.quantizer;
  let rate = `${config.bitrate} bit/s`;
  if (quantizer) rate = `quantizer ${quantizer}`;
  if (ceiling) rate = `steady quality up to ${ceiling} bit/s`;
  return `${config.codec}, ${isHardware(choice) ? 'hardware' : 'software'}, ${rate}`;
}

export async function chooseEncoder(
  {format, quality, encoder}: OutputSettings,
  {width, height, fps}: PictureFormat,
): Promise<EncoderChoice> {
  const bitrate = Math.round(Math.max(width * height * fps * BITS_PER_PIXEL[quality], 500_000));
  const family = format === 'mp4' ? 'avc' : 'vp9';
  const engines = encoder === 'auto' && family === 'avc' ? ['prefer-hardware'] : [];
  const demand = {width, height, fps, bitrate};
  const codecs =
    family === 'avc' ? avcCodecs(avcLevel(demand)) : [`vp09.00.${vp9Level(demand)}.08`];
  for (const hardwareAcceleration of [...engines, 'prefer-software'] as HardwareAcceleration[]) {
    for (const codec of codecs) {
      const config = {codec, width, height, framerate: fps, hardwareAcceleration};
      const steady: EncoderChoice = {
        config: {...config, bitrateMode: 'quantizer'},
        options: {[family]: {quantizer: QUANTIZERS[family][quality]}},
      };
      // OpenH264 takes no quantizer, but keeps to one when it is given no rate.
      const isOpenH264 = family === 'avc' && hardwareAcceleration === 'prefer-software';
      const plain =
        isOpenH264 && quality !== 'best'
          ? {config, ceiling: bitrate}
          : {config: {...config, bitrate}};
      for (const choice of [steady, plain]) if (await isSupported(choice.config)) return choice;
    }
  }
  throw renderError(
    'encoder',
    `This browser cannot encode ${format} at ${width}×${height}. Try another --format, --encoder or --scale, or point CHROME_PATH at Chrome.`,
  );
}

/** High, Main, then Baseline profile. */
function avcCodecs(needed: number): string[] {
  // The level of 1080p leaves room for a small video's key frames, and every decoder has it.
  const level = Math.max(needed, 40);
  return ['6400', '4d00', '42e0'].map(profile => `avc1.${profile}${level.toString(16)}`);
}

function isSupported(config: VideoEncoderConfig): Promise<boolean> {
  return VideoEncoder.isConfigSupported(config).then(
    ({supported}) => !!supported,
    () => false,
  );
}
