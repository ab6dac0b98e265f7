import {once} from 'node:events';
import {createServer} from 'node:https';
import type {AddressInfo} from 'node:net';
import {text} from 'node:stream/consumers';
import {createContext} from '../../dist/plugin/context.js';
import {resolveOptions} from '../../dist/plugin/options.js';
import {certify} from '../../playground/demo-host/certificates.js';
import {test} from '../support/fixtures.js';
import {createProject} from '../support/project.js';
import {race, report, timed} from './measure.js';

test('pinning 200 fetches', async ({own}) => {
  const root = await certify('Root');
  const leaf = await certify('Host', {issuer: root, hosts: ['localhost']});
  const server = createServer(leaf, (_request, response) => response.end('x'.repeat(2000)));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `https://localhost:${(server.address() as AddressInfo).port}/`;
  const project = own(createProject());

  const contender = (pins: Record<string, string[]>) => async () => {
    const options = resolveOptions({proxy: {allow: ['localhost'], ca: root.cert, pins}});
    const {fetcher} = createContext(project.root, options, console.warn);
    // Reading the system's roots takes longer than all the fetches, and would hide a difference.
    await fetcher.inspect(new URL(url));
    const time = await timed(async () => {
      for (let n = 0; n < 200; n++) await fetcher.fetch({url}, reply => text(reply.body()));
    });
    await fetcher.close();
    return time;
  };
  const times = await race(
    21,
    {'on ms': contender({localhost: [leaf.pin]}), 'off ms': contender({})},
    5,
  );
  server.close();
  report('200 HTTPS fetches with pins on', times['on ms'] / times['off ms'], '×', '≤ 1.1', times);
});
