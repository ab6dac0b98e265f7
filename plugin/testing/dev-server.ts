import {once} from 'node:events';
import {request as httpRequest, type IncomingMessage} from 'node:http';
import type {AddressInfo} from 'node:net';
import {text} from 'node:stream/consumers';
import {createServer, type InlineConfig} from 'vite';
import {onTestFinished} from 'vitest';
import WebSocket from 'ws';
import {createLink} from '../../runtime/link/link.js';
import type {BacklotOptions} from '../option-types.js';
import {backlot} from '../vite.js';
import {recordingLogger} from './logger.js';
import {tempFolder} from './temp-folder.js';

/** A real Vite dev server, with a raw HTTP client and the runtime's own link as its page. */
export async function startDevServer(options: BacklotOptions = {}, config: InlineConfig = {}) {
  const root = config.root ?? tempFolder();
  const logs: string[] = [];
  const server = await createServer({
    configFile: false,
    plugins: [backlot({...options, proxy: {allow: ['127.0.0.1'], ...options.proxy}})],
    ...config,
    root,
    server: {host: '127.0.0.1', ...config.server},
    optimizeDeps: {noDiscovery: true},
    customLogger: recordingLogger(logs),
  });
  onTestFinished(() => server.close());
  await new Promise<void>(resolve => server.httpServer!.listen(0, '127.0.0.1', resolve));
  const {port} = server.httpServer!.address() as AddressInfo;
  const origin = `http://127.0.0.1:${port}`;
  const {base} = server.config;

  async function get(path: string, headers = {}, method = 'GET') {
    const outgoing = httpRequest({
      host: '127.0.0.1',
      port,
      path,
      method,
      headers,
      agent: false,
    }).end();
    const [response] = (await once(outgoing, 'response')) as [IncomingMessage];
    return {status: response.statusCode, headers: response.headers, body: await text(response)};
  }

  async function readModule(name: string, headers = {}) {
    const {body} = await get(`/@backlot/${name}.js`, headers);
    return JSON.parse(JSON.parse(body.slice(body.indexOf('(') + 1, -2)));
  }

  async function openPage(token?: string) {
    const socket = new WebSocket(`ws://127.0.0.1:${port}${base}`, 'vite-hmr');
    onTestFinished(() => socket.terminate());
    const received: {type: string; event?: string; data?: never}[] = [];
    socket.on('message', data => received.push(JSON.parse(String(data))));
    await once(socket, 'open');
    const hot = {
      send: (event: string, data: unknown) =>
        socket.send(JSON.stringify({type: 'custom', event, data})),
      on: (event: string, listener: (data: never) => void) =>
        socket.on(
          'message',
          () => received.at(-1)!.event === event && listener(received.at(-1)!.data!),
        ),
    };
    const link = createLink(hot, {
      token: token ?? (await readModule('session')).token,
      base: origin + base,
    });
    await link.call('hello', null).catch(() => undefined);
    return {link, hot, received, close: () => socket.close()};
  }

  return {server, root, origin, port, logs, get, readModule, openPage};
}
