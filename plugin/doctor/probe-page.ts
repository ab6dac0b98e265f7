// A page with no project, in the browser that a render would use. It can reach nothing but our own files.
import {once} from 'node:events';
import {createServer} from 'node:http';
import type {AddressInfo} from 'node:net';
import type Send from 'send';
import type * as Probes from '../../runtime/doctor/probes.js';
import {Browser} from '../browser/browser.js';
import {lazy} from '../lazy.js';
import {sendText} from '../server/respond.js';
import {RUNTIME_FOLDER} from '../slots.js';

const send = lazy<typeof Send>('send');
const PAGE = '<!doctype html><link rel="icon" href="data:,"><body>';

type Probe = keyof typeof Probes;

export interface ProbePage {
  /** Such as `Chrome/156.0.1.2`. */
  browser: string;
  call<Name extends Probe>(
    name: Name,
    ...args: Parameters<(typeof Probes)[Name]>
  ): Promise<Awaited<ReturnType<(typeof Probes)[Name]>>>;
}

export async function withProbePage<T>(work: (page: ProbePage) => Promise<T>): Promise<T> {
  // WebCodecs exists only on a secure origin, which a blank page is not.
  const server = createServer((request, response) => {
    if (request.url === '/') sendText(response, 'text/html', PAGE);
    else send()(request, request.url!, {root: RUNTIME_FOLDER}).pipe(response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const host = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  let browser: Browser | undefined;
  try {
    browser = await Browser.launch(host);
    const tab = await browser.openTab(false);
    await tab.goto(`http://${host}/`);
    return await work({
      browser: browser.version.split(' ')[0]!,
      call: (name, ...args) =>
        tab.evaluate(
          `import('/doctor/probes.js').then(probes => probes.${name}(...${JSON.stringify(args)}))`,
        ),
    });
  } finally {
    await browser?.close();
    server.close();
  }
}
