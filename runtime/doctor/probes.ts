// What `doctor` asks of the browser, in a page with no project.
import {renderError} from '../errors.js';
import {chooseEncoder, describeChoice} from '../render/encode/encoder-config.js';
import {InkReader} from '../render/review/ink.js';
import {SAMPLE_RATE} from '../render/sound/stereo.js';

const PICTURE = {width: 1920, height: 1080, fps: 30};
const DEFAULT_FONT = '32px Roboto';

/** Encodes a frame as a render would, and names the encoder. Throws if it cannot. */
export async function encodeFrame(format: 'mp4' | 'webm'): Promise<string> {
  const output = {format, quality: 'high', encoder: 'webcodecs', transparent: false} as const;
  const choice = await chooseEncoder(output, PICTURE);
  const {width, height} = PICTURE;
  const frame = new VideoFrame(new Uint8Array(width * height * 1.5), {
    format: 'I420',
    codedWidth: width,
    codedHeight: height,
    timestamp: 0,
  });
  await encodeWith(
    init => new VideoEncoder(init),
    encoder => (encoder.configure(choice.config), encoder.encode(frame, choice.options)),
  ).finally(() => frame.close());
  return describeChoice(choice).split(', ').slice(0, 2).join(', ');
}

/** A WebM's sound. An MP4's is encoded by our own WebAssembly. */
export async function encodeOpus(): Promise<void> {
  const shape = {numberOfChannels: 2, sampleRate: SAMPLE_RATE};
  const numberOfFrames = SAMPLE_RATE / 10;
  const data = new Float32Array(2 * numberOfFrames);
  const sound = new AudioData({...shape, numberOfFrames, data, format: 'f32', timestamp: 0});
  await encodeWith(
    init => new AudioEncoder(init),
    encoder => (encoder.configure({...shape, codec: 'opus'}), encoder.encode(sound)),
  ).finally(() => sound.close());
}

/** The characters that neither the editor's fonts nor the machine's can draw. */
export async function missingCharacters(text: string): Promise<string[]> {
  if (!document.styleSheets.length) {
    const href = new URL('../vendor/fonts/editor.css', import.meta.url).href;
    const link = Object.assign(document.createElement('link'), {rel: 'stylesheet', href});
    await new Promise(resolve => {
      link.onload = link.onerror = resolve;
      document.head.append(link);
    });
  }
  await document.fonts.load(DEFAULT_FONT, text);
  return new InkReader().missingIn([{text, font: DEFAULT_FONT}]);
}

async function encodeWith<Encoder extends VideoEncoder | AudioEncoder>(
  create: (init: {output: () => void; error: (error: Error) => void}) => Encoder,
  feed: (encoder: Encoder) => void,
): Promise<void> {
  let encoder: Encoder | undefined;
  await new Promise<void>((resolve, reject) => {
    encoder = create({output: () => resolve(), error: reject});
    feed(encoder);
    encoder.flush().then(() => reject(renderError('encoder', 'It gave no packet.')), reject);
  });
  encoder?.close();
}
