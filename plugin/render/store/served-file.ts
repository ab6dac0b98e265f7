// Tells one version of a file on the dev server from another.
import {createHash} from 'node:crypto';
import {get, type IncomingMessage} from 'node:http';

// Reading a long clip on every run would cost more than reuse saves.
const MOST_BYTES_HASHED = 32 * 2 ** 20;

export interface ServedFile {
  version: string;
  etag?: string;
}

/**
 * By content where that is cheap, or asked for. Vite's `ETag` is a size and a date, which a checkout changes for
 * the same bytes, and a copy can keep for other bytes. Undefined if the reply may differ each time.
 */
export async function describeServedFile(
  url: URL,
  isByContent: boolean,
): Promise<ServedFile | undefined> {
  let response: IncomingMessage | undefined;
  try {
    response = await new Promise<IncomingMessage>((resolve, reject) => {
      get(url, {agent: false}, resolve).on('error', reject);
    });
    const {etag, 'content-length': size} = response.headers;
    if (response.statusCode === 404) return {version: 'absent'};
    if (!etag) return undefined;
    if (!isByContent && Number(size) > MOST_BYTES_HASHED) return {version: etag, etag};
    const hash = createHash('sha1');
    for await (const chunk of response) hash.update(chunk as Buffer);
    return {version: hash.digest('hex'), etag};
  } catch {
    return undefined;
  } finally {
    response?.destroy();
  }
}
