import type {IncomingMessage, RequestListener} from 'node:http';
import {json} from 'node:stream/consumers';
import * as v from 'valibot';
import type {Switchboard} from './switchboard.js';

const LOOPBACK_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/;
const SWITCHES = v.strictObject({
  off: v.optional(v.boolean()),
  keyChanged: v.optional(v.boolean()),
});

type Answer = [status: number, body: unknown];

/** Lets the app page read and flip the demo host's switches. A failure's body is its message. */
export function controlRoute(findBoard: () => Promise<Switchboard | undefined>): RequestListener {
  async function answer(request: IncomingMessage): Promise<Answer> {
    const board = await findBoard();
    if (request.method === 'GET') return [200, board?.state() ?? null];
    if (request.method !== 'POST') return [405, 'Use GET or POST.'];
    if (!isFromOwnPage(request)) return [403, 'Open the playground on localhost to flip these.'];
    if (!board) return [409, 'This dev server does not run the demo host.'];

    const wanted = v.safeParse(SWITCHES, await json(request).catch(() => undefined));
    if (!wanted.success) return [400, 'POST JSON such as {"off": true}.'];
    await board.flip(wanted.output);
    return [200, board.state()];
  }

  return (request, response) =>
    void answer(request)
      .catch((error: Error): Answer => [500, `The demo host could not start: ${error.message}.`])
      .then(([status, body]) =>
        response
          .writeHead(status, {'content-type': 'application/json', 'cache-control': 'no-store'})
          .end(JSON.stringify(body)),
      );
}

/** The host's name matters too: another site can point a name of its own at this machine. */
function isFromOwnPage({headers: {host = '', origin}}: IncomingMessage): boolean {
  return LOOPBACK_HOST.test(host) && origin === `http://${host}`;
}
