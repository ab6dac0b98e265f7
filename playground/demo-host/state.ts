// What the app page and the dev server tell each other about the demo host.

/** GET gives a `HostState`. POST takes some of the `Switches` as JSON, and gives the same. */
export const CONTROL_PATH = '/__demo-host';
/** Brings each new `HostState` to every open page. */
export const STATE_EVENT = 'demo-host:state';

export interface Switches {
  off: boolean;
  keyChanged: boolean;
}

/** `null` when this dev server does not run the host. */
export type HostState = (Switches & {requests: number}) | null;
