// A stand-in for Hugging Face. As there, a large file has its hash on a redirect to another place.
import {createHash} from 'node:crypto';
import type {RequestListener} from 'node:http';

const LARGE = 10_000;

/** `fileAt` takes `owner/name/path`. */
export function modelHub(fileAt: (name: string) => Buffer | undefined) {
  const hub = {
    downloads: [] as string[],
    /** Changes a file after its hash is taken. */
    garble: (bytes: Buffer) => bytes,
    listener: (({url, method}, response) => {
      const isStorage = url!.startsWith('/storage/');
      const name = decodeURI(url!.replace(/^\/(storage\/)?/, '').replace('/resolve/main/', '/'));
      const bytes = fileAt(name);
      if (!bytes) return void response.writeHead(404).end();
      if (bytes.length > LARGE && !isStorage) {
        const hash = createHash('sha256').update(bytes).digest('hex');
        return void response
          .writeHead(302, {location: `/storage/${name}`, 'x-linked-etag': `"${hash}"`})
          .end();
      }
      const hash = isStorage
        ? 'f'.repeat(64)
        : createHash('sha1').update(`blob ${bytes.length}\0`).update(bytes).digest('hex');
      if (method === 'GET') hub.downloads.push(name);
      response
        .writeHead(200, {etag: `"${hash}"`, 'content-length': bytes.length})
        .end(hub.garble(bytes));
    }) as RequestListener,
  };
  return hub;
}
