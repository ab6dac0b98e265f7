// The page's end of the demo host's control route.
import {CONTROL_PATH, STATE_EVENT, type HostState, type Switches} from '../demo-host/state';

async function ask(init?: RequestInit): Promise<HostState> {
  const response = await fetch(CONTROL_PATH, init);
  const body: unknown = await response.json();
  if (!response.ok) throw new Error(String(body));
  return body as HostState;
}

/** Calls the listener with the server's state, and again whenever that changes. */
export async function watchHost(listener: (state: HostState) => void): Promise<void> {
  let isHeard = false;
  import.meta.hot?.on(STATE_EVENT, (state: HostState) => {
    isHeard = true;
    listener(state);
  });
  const first = await ask();
  // An event that overtook the answer is the newer of the two.
  if (!isHeard) listener(first);
}

export function flipHost(wanted: Partial<Switches>): Promise<HostState> {
  return ask({method: 'POST', body: JSON.stringify(wanted)});
}
