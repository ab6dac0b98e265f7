// The page's end of the conversation with the dev server.
import {backlotError, reviveError, type BacklotError} from '../errors.js';
import {
  EVENT,
  REQUEST,
  RESPONSE,
  TOKEN_HEADER,
  UPLOAD_ROUTE,
  type Calls,
  type EventMessage,
  type Events,
  type ResponseMessage,
  type Session,
} from './messages.js';

// Calls have no deadline, since a download may take any time. Only the greeting has one.
const GREETING_DEADLINE = 30_000;

/** The part of `import.meta.hot` that we use. */
export interface HotChannel {
  send(event: string, data: unknown): void;
  on<T>(event: string, listener: (data: T) => void): void;
}

export interface Link {
  call<M extends keyof Calls>(method: M, params: Calls[M]['params']): Promise<Calls[M]['result']>;
  /** Gives a function that stops listening. */
  on<E extends keyof Events>(name: E, listener: (payload: Events[E]) => void): () => void;
  /** Streams bytes to the server over HTTP, and gives a handle for one later call. */
  upload(blob: Blob, label: string): Promise<string>;
}

export function createLink(hot: HotChannel, {token, base}: Session): Link {
  const waiting = new Map<unknown, (response: Omit<ResponseMessage, 'serial'>) => void>();
  // Our own list, since Vite 4 cannot take a listener off the socket.
  const listeners = new Set<(event: EventMessage) => void>();
  let lastSerial = 0;
  let disconnected = false;

  function disconnect(): void {
    disconnected = true;
    for (const settle of waiting.values()) settle({error: disconnectedError()});
    waiting.clear();
  }

  const greetingTimer = setTimeout(disconnect, GREETING_DEADLINE);
  hot.on(EVENT, (event: EventMessage) => listeners.forEach(listener => listener(event)));
  hot.on('vite:ws:disconnect', disconnect);
  hot.on(RESPONSE, (response: ResponseMessage) => {
    clearTimeout(greetingTimer);
    disconnected = false;
    waiting.get(response.serial)?.(response);
    waiting.delete(response.serial);
  });
  hot.send(REQUEST, {token, serial: 0, method: 'hello', params: null});

  return {
    call: (method, params) =>
      new Promise((resolve, reject) => {
        if (disconnected) throw disconnectedError();
        const serial = ++lastSerial;
        waiting.set(serial, ({result, error}) =>
          error
            ? reject(reviveError({...error, message: error.message}))
            : resolve(result as never),
        );
        hot.send(REQUEST, {token, serial, method, params});
      }),

    on(name, listener) {
      const own = (event: EventMessage): void =>
        void (event.name === name && listener(event.payload as never));
      listeners.add(own);
      return () => listeners.delete(own);
    },

    async upload(blob, label) {
      const url = `${base}${UPLOAD_ROUTE}?label=${encodeURIComponent(label)}`;
      const {result, error} = await fetch(url, {
        method: 'POST',
        headers: {[TOKEN_HEADER]: token},
        body: blob,
      })
        .then(response => response.json() as Promise<ResponseMessage>)
        .catch(() => Promise.reject(disconnectedError()));
      if (error) throw reviveError(error);
      return result as string;
    },
  };
}

function disconnectedError(): BacklotError {
  return backlotError(
    'ERR_DISCONNECTED',
    'The page has no connection to the dev server. Start the server and reload.',
  );
}
