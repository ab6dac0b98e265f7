// Downloads a model's files from Hugging Face, once for each user. They are no assets of a project.
import {createHash} from 'node:crypto';
import {existsSync, mkdirSync} from 'node:fs';
import {homedir} from 'node:os';
import {dirname, join} from 'node:path';
import {createPerKeyQueue} from '../../runtime/cache/per-key-queue.js';
import {backlotError} from '../../runtime/errors.js';
import {statusError} from '../../runtime/http/failures.js';
import {describeSize} from '../../runtime/units.js';
import {discard, stage, sweepAbandoned, type Staged} from '../cache/staging.js';
import {chunksOf} from '../files/chunks.js';
import {renameWithRetries} from '../files/rename.js';
import type {Fetcher} from '../network/fetcher.js';

const HUB = 'https://huggingface.co';
// Megabytes.
const LARGEST_FILE = 8192;
const QUIET_SIZE = 2 ** 20;

export interface ModelNeeds {
  fetcher: Fetcher;
  options: {cache: {offline: boolean}};
}

const inQueue = createPerKeyQueue();

export function modelsFolder(
  env = process.env,
  platform = process.platform,
  home = homedir(),
): string {
  if (env.BACKLOT_MODELS) return env.BACKLOT_MODELS;
  const usual: Partial<Record<NodeJS.Platform, string>> = {
    win32: env.LOCALAPPDATA ?? join(home, 'AppData', 'Local'),
    darwin: join(home, 'Library', 'Caches'),
  };
  return join(
    usual[platform] ?? (env.XDG_CACHE_HOME || join(home, '.cache')),
    'motion-backlot',
    'models',
  );
}

/** Gives the path of a file of a repository such as `rhasspy/piper-voices`, which is downloaded if need be. */
export function obtainModelFile(
  needs: ModelNeeds,
  repository: string,
  file: string,
  // Not the project's warnings, which a render would count as findings.
  log = (line: string): void => void process.stderr.write(`[backlot] ${line}\n`),
): Promise<string> {
  const name = `${repository}/${file}`;
  if (name.split('/').some(step => !/^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u.test(step)))
    throw backlotError(
      'ERR_INVALID_OPTION',
      `"${name}" is no file of a model on Hugging Face. Check its name.`,
    );
  const path = join(modelsFolder(), name);
  return inQueue(path, async () => {
    if (existsSync(path)) return path;
    if (needs.options.cache.offline)
      throw backlotError(
        'ERR_OFFLINE',
        `The model file ${name} is not on this machine. Turn offline mode off once, or copy it to ${path}.`,
      );
    const hub = (process.env.HF_ENDPOINT || HUB).replace(/\/+$/, '');
    await download(needs.fetcher, `${hub}/${repository}/resolve/main/${encodeURI(file)}`, {
      name,
      path,
      log,
    });
    return path;
  });
}

async function download(
  fetcher: Fetcher,
  url: string,
  {name, path, log}: {name: string; path: string; log: (line: string) => void},
): Promise<void> {
  const headers = {'accept-encoding': 'identity'};
  // Only the hub's own answer has the hash. A large file is then sent by another host.
  const hash = await fetcher.fetch(
    {url, headers, method: 'HEAD', followRedirects: false},
    reply => {
      if (reply.status >= 400) throw refusalOf(name, reply.status);
      return Promise.resolve(
        /[\da-f]{40,64}/.exec(reply.header('x-linked-etag') ?? reply.header('etag') ?? '')?.[0],
      );
    },
  );
  if (!hash)
    throw backlotError(
      'ERR_INTEGRITY',
      `The host of ${name} states no hash to check it by. Check HF_ENDPOINT.`,
    );

  sweepAbandoned(dirname(path));
  const staged = await fetcher.fetch({url, headers}, reply => {
    if (reply.status !== 200) throw refusalOf(name, reply.status);
    const total = Number(reply.header('content-length')) || Infinity;
    let told = -1;
    function onProgress(size: number): void {
      const fifths = Math.floor((5 * size) / total);
      if (total < QUIET_SIZE || fifths === told) return;
      told = fifths;
      log(
        `Downloading ${name}${total < Infinity ? `: ${fifths * 20}% of ${describeSize(total)}` : ''}`,
      );
    }
    return stage(dirname(path), reply.body(), {asset: name, maxFileSize: LARGEST_FILE, onProgress});
  });
  try {
    if ((await hubHashOf(staged, hash)) !== hash)
      throw backlotError(
        'ERR_INTEGRITY',
        `${name} does not have the hash that its host states, so it was not kept. Try again.`,
      );
    mkdirSync(dirname(path), {recursive: true});
    renameWithRetries(staged.path, path);
  } finally {
    await discard(staged);
  }
}

/** The hub states the SHA-256 of a large file, and Git's own hash of a small one. */
async function hubHashOf({path, size, digest}: Staged, stated: string): Promise<string> {
  if (stated.length === 64)
    return Buffer.from(digest.replace('sha256-', ''), 'base64').toString('hex');
  const hash = createHash('sha1').update(`blob ${size}\0`);
  for await (const chunk of chunksOf(path)) hash.update(chunk);
  return hash.digest('hex');
}

function refusalOf(name: string, status: number): Error {
  if (![401, 403, 404].includes(status)) return statusError(name, status);
  return backlotError(
    'ERR_HTTP_STATUS',
    `Hugging Face has no public file ${name} (HTTP ${status}). Check its name.`,
    {status},
  );
}
