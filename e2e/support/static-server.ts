import {once} from 'node:events';
import {createServer} from 'node:http';
import type {AddressInfo} from 'node:net';
import send from 'send';

export interface StaticServer {
  /** Includes the sub-path, and ends in a slash. */
  url: string;
  stop(): Promise<void>;
}

/** Serves a folder under a sub-path only, so that a URL which assumes the root fails. */
export async function serveFolder(root: string, subPath = '/some/where/'): Promise<StaticServer> {
  const server = createServer((request, response) => {
    const path = request.url!.split('?')[0]!;
    if (!path.startsWith(subPath)) return void response.writeHead(404).end();
    send(request, path.slice(subPath.length - 1), {root}).pipe(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${subPath}`,
    async stop() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}
