import type {DemoHost} from './server.js';
import type {HostState, Switches} from './state.js';
import type {TlsTwin} from './tls-twin.js';

export interface Switchboard {
  state(): HostState;
  flip(wanted: Partial<Switches>): Promise<void>;
}

/** Turns a running host and its twin off and on, and swaps the twin's key. */
export function switchboard(host: DemoHost, twin: TlsTwin, onChange: () => void): Switchboard {
  const now: Switches = {off: false, keyChanged: false};
  let previous = Promise.resolve();

  async function apply({
    off = now.off,
    keyChanged = now.keyChanged,
  }: Partial<Switches>): Promise<void> {
    if (keyChanged !== now.keyChanged) {
      if (keyChanged) twin.changeKey();
      else twin.restoreKey();
      now.keyChanged = keyChanged;
    }
    if (off === now.off) return;
    await (off ? stop() : start());
    now.off = off;
  }

  async function stop(): Promise<void> {
    await Promise.all([host.stop(), twin.stop()]);
  }

  async function start(): Promise<void> {
    try {
      await host.start();
      await twin.start();
    } catch (error) {
      // Something took a port meanwhile. Half a host would fit neither side of the switch.
      await stop();
      throw error;
    }
  }

  return {
    state: () => ({...now, requests: host.requests.length}),
    flip(wanted) {
      // In turn, since a server cannot listen while it is still closing.
      const flipped = previous.then(() => apply(wanted)).finally(onChange);
      previous = flipped.catch(() => undefined);
      return flipped;
    },
  };
}
