import {afterEach, beforeEach, expect, test, vi} from 'vitest';
import {describeEncoder} from './create-sink.js';
import type {EncoderChoice} from './encoder-config.js';
import {StreamEncoder} from './stream-encoder.js';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers().unstubAllGlobals());

interface Chip {
  give(frame: number, changes?: {description?: number[]; type?: string}): void;
  error(error: Error): void;
}

interface Behaviour {
  configure?(): void;
  encode?(frame: number, chip: Chip): void;
  flush?(chip: Chip): Promise<void> | void;
  queueSize?: number;
}

// A test machine cannot be counted on to have a hardware encoder, let alone a faulty one.
function standIn(behaviour: Behaviour): void {
  class StandIn {
    state = 'configured';
    encodeQueueSize = behaviour.queueSize ?? 0;
    chip: Chip;
    constructor({output, error}) {
      const give: Chip['give'] = (timestamp, changes) => {
        const {description, type} = {
          ...(!timestamp && {description: [1], type: 'key'}),
          ...changes,
        };
        const decoderConfig = description && {description: Uint8Array.from(description)};
        output({timestamp, type, byteLength: 1, copyTo() {}}, {decoderConfig});
      };
      this.chip = {give, error};
    }
    configure = () => behaviour.configure?.();
    encode = ({timestamp}) =>
      behaviour.encode ? behaviour.encode(timestamp, this.chip) : this.chip.give(timestamp);
    flush = async () => behaviour.flush?.(this.chip);
    close = () => (this.state = 'closed');
  }
  vi.stubGlobal('VideoEncoder', StandIn);
}

function choiceOf(hardwareAcceleration: HardwareAcceleration): EncoderChoice {
  return {config: {codec: 'avc1.640028', width: 16, height: 16, hardwareAcceleration}};
}

/** Gives the number of frames, or the failure. */
async function encodeSegment(choice: EncoderChoice, length = 4): Promise<unknown> {
  const encoding = (async () => {
    const encoder = new StreamEncoder(choice);
    const frames = [];
    for (let timestamp = 0; timestamp < length; timestamp++) {
      await encoder.room(4);
      frames.push(encoder.encode({timestamp, close() {}} as VideoFrame, !timestamp));
    }
    await encoder.close();
    return (await Promise.all(frames)).length;
  })().catch((error: unknown) => error);
  await vi.runAllTimersAsync();
  return encoding;
}

function refuse(): never {
  throw new TypeError('No session is free');
}

const FAILURES: [string, Behaviour, RegExp][] = [
  ['reports an error', {encode: (_, chip) => chip.error(new TypeError('Lost'))}, /: Lost\./],
  ['throws as it is configured', {configure: refuse}, /No session is free\./],
  ['throws as it encodes', {encode: refuse}, /No session is free\./],
  ['cannot flush', {flush: refuse}, /No session is free\./],
  ['drops its last frame', {encode: (n, chip) => n < 3 && chip.give(n)}, /left frames out/],
];

test.each<[string, Behaviour, RegExp]>([
  ...FAILURES,
  ['drops a frame', {encode: (n, chip) => n !== 1 && chip.give(n)}, /dropped a frame/],
  [
    'reorders frames',
    {encode() {}, flush: chip => [0, 2, 1, 3].forEach(n => chip.give(n))},
    /out of order/,
  ],
  ['gives a frame twice', {flush: chip => chip.give(3)}, /out of order/],
  ['stops taking frames', {queueSize: 4}, /held on to its frames/],
  ['never ends its flush', {flush: () => new Promise(() => {})}, /held on to its frames/],
  ['starts with no key frame', {encode: (n, chip) => chip.give(n, {type: 'delta'})}, /key frame/],
  ['gives no config', {encode: (n, chip) => chip.give(n, {description: undefined})}, /to decode/],
  ['changes its config', {encode: (n, chip) => chip.give(n, {description: [n >> 1]})}, /midway/],
])('a hardware encoder that %s is named as the cause', async (_, behaviour, message) => {
  standIn(behaviour);
  expect(await encodeSegment(choiceOf('prefer-hardware'))).toMatchObject({
    code: 'ERR_RENDER',
    reason: 'hardware-encoder',
    message: expect.stringMatching(message),
  });
});

test.each(FAILURES)(
  'a software encoder that %s keeps its own reason',
  async (_, behaviour, message) => {
    standIn(behaviour);
    expect(await encodeSegment(choiceOf('prefer-software'))).toMatchObject({
      reason: 'encoder',
      message: expect.stringMatching(message),
    });
  },
);

test('a hardware encoder that swallows frames is stopped before the segment ends', async () => {
  const encode = vi.fn();
  standIn({encode});
  const outcome = await encodeSegment(choiceOf('prefer-hardware'), 500);
  expect(outcome).toMatchObject({reason: 'hardware-encoder'});
  expect(encode.mock.calls.length).toBeLessThan(100);
});

test('a hardware encoder may be slow, lag by some frames, and say its config again', async () => {
  standIn({
    encode: (n, chip) => n >= 3 && chip.give(n - 3, {description: [1]}),
    async flush(chip) {
      for (const n of [97, 98, 99]) {
        await new Promise(resolve => setTimeout(resolve, 8000));
        chip.give(n);
      }
    },
  });
  expect(await encodeSegment(choiceOf('prefer-hardware'), 100)).toBe(100);
});

test("a hardware encoder is held to the config of the page's first segment", async () => {
  const choice = choiceOf('prefer-hardware');
  standIn({});
  expect([await encodeSegment(choice), await encodeSegment(choice)]).toEqual([4, 4]);
  standIn({encode: (n, chip) => chip.give(n, {description: [2]})});
  expect(await encodeSegment(choice)).toMatchObject({
    reason: 'hardware-encoder',
    message: expect.stringContaining('between two segments'),
  });
});

test.each([
  ['mp4', 'auto', 'high', 'avc1.640028, hardware, quantizer 22'],
  ['mp4', 'webcodecs', 'high', 'avc1.640028, software, steady quality up to 9331200 bit/s'],
  ['mp4', 'webcodecs', 'best', 'avc1.640029, software, 24883200 bit/s'],
  ['webm', 'auto', 'low', 'vp09.00.51.08, software, quantizer 40'],
  ['mp4', 'ffmpeg', 'high', undefined],
  ['gif', 'auto', 'high', undefined],
  ['png', 'auto', 'high', undefined],
] as const)(
  '%s with --encoder %s at %s is described as %s',
  async (format, encoder, quality, name) => {
    vi.stubGlobal('VideoEncoder', {
      isConfigSupported: async ({codec, hardwareAcceleration, bitrateMode}) => ({
        supported: !bitrateMode || hardwareAcceleration === 'prefer-hardware' || /^vp/.test(codec),
      }),
    });
    const output = {format, encoder, quality, transparent: false};
    expect(await describeEncoder(output, {width: 1920, height: 1080, fps: 30})).toBe(name);
  },
);
