// A decoder lays its samples end to end, and so closes the gap that a recorder's dropout leaves.
// Each of them comes from one packet, whose timestamp tells where it belongs.
import {
  AudioSampleSink,
  EncodedPacketSink,
  type AudioSample,
  type InputAudioTrack,
} from '../../vendor/mediabunny-sound.js';

// Seconds. Timestamps jitter by less, and to follow that would click.
const TOLERATED_DRIFT = 0.04;
const METADATA = {metadataOnly: true};

/** For a container that stores a time with each packet. `preRoll` is the codec's, in seconds. */
export function timedSamples(
  track: InputAudioTrack,
  preRoll: number,
): (from: number) => AsyncGenerator<AudioSample, void> {
  // The library drops what it has decoded ahead by time, which across a gap is too much.
  track.getPreRollDuration = () => Promise.resolve(0);
  const sink = new EncodedPacketSink(track);

  return async function* (from) {
    const first = await sink.getPacket(from - preRoll, METADATA);
    let packets: ReturnType<EncodedPacketSink['packets']> | undefined;
    let shift = 0;
    try {
      for await (const sample of new AudioSampleSink(track).samples(first?.timestamp)) {
        const middle = sample.timestamp + sample.duration / 2;
        packets ??= sink.packets(
          (await sink.getPacket(middle, METADATA)) ?? undefined,
          undefined,
          METADATA,
        );
        const packet = (await packets.next()).value;
        const drift = packet ? packet.timestamp - sample.timestamp - shift : 0;
        if (Math.abs(drift) > TOLERATED_DRIFT) shift += drift;
        sample.setTimestamp(sample.timestamp + shift);
        yield sample;
      }
    } finally {
      await packets?.return();
    }
  };
}
