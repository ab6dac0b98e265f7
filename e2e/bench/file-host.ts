import {spawn} from 'node:child_process';
import {once} from 'node:events';

const SCRIPT = `
  const block = require('crypto').randomBytes(2 ** 20).fill(0, 0, 4096);
  require('http').createServer((request, response) => {
    const megabytes = Number(/^\\/(\\d+)mb/.exec(request.url)?.[1]);
    if (!megabytes) {
      response.setHeader('content-type', 'text/plain');
      return setTimeout(() => response.end(request.url.padEnd(2000)), 20);
    }
    response.writeHead(200, {'content-length': megabytes * 2 ** 20, 'content-type': 'application/zip'});
    require('stream').Readable.from(Array(megabytes).fill(block)).pipe(response);
  }).listen(0, '127.0.0.1', function () { console.log(String(this.address().port)); });`;

/** `/<n>mb` is a large file; any other path is 2 kB after 20 ms. It has a process of its own. */
export async function startFileHost() {
  const child = spawn(process.execPath, ['-e', SCRIPT]);
  const [port] = await once(child.stdout, 'data');
  return {origin: `http://127.0.0.1:${Number(String(port))}`, stop: async () => void child.kill()};
}
