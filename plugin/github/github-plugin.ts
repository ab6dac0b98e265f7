import {Readable} from 'node:stream';
import * as v from 'valibot';
import type {Plugin} from 'vite';
import {createCarefulAsker} from '../../runtime/github/careful-asker.js';
import {wantedFromGithub, type GithubFileOptions} from '../../runtime/github/wanted.js';
import {withRetries} from '../../runtime/http/retry.js';
import type {StoredEntry} from '../cache/meta-file.js';
import {folderUrl, toPageEntry} from '../cache/urls.js';
import type {Context, GetContext} from '../context.js';
import {fetchThrough} from '../network/as-fetch.js';
import {httpUrlSchema, timeoutSchema} from '../network/options.js';
import type {GetLink} from '../server/link-plugin.js';

const fileSchema = v.object({
  owner: v.string(),
  repo: v.string(),
  path: v.string(),
  ref: v.optional(v.string()),
  baseUrl: v.optional(httpUrlSchema),
  maxAge: v.optional(
    v.pipe(
      v.nullable(v.number()),
      v.transform(age => age ?? Infinity),
    ),
  ),
  offline: v.optional(v.boolean()),
  timeout: v.optional(timeoutSchema),
});

export function githubPlugin(getContext: GetContext, getLink: GetLink): Plugin {
  return {
    name: 'backlot:github',
    apply: 'serve',
    configureServer({config}) {
      const context = getContext();
      const obtain = createObtainer(context);
      getLink().handle('github:file', fileSchema, async file =>
        toPageEntry(await obtain(file), folderUrl(context, config.base)),
      );
    },
  };
}

function createObtainer({
  assets,
  fetcher,
  options,
  store,
}: Context): (file: GithubFileOptions) => Promise<StoredEntry> {
  const ask = createCarefulAsker((request, timeout) => fetchThrough(fetcher, request, {timeout}));
  const {github, cache, proxy} = options;

  return file => {
    const wanted = wantedFromGithub(file);
    const {baseUrl = github.baseUrl, timeout = proxy.timeout} = file;
    // The page names the repository and may name the host, but neither can draw the token there.
    const isListed = github.repos.some(
      repo => repo.toLowerCase() === `${file.owner}/${file.repo}`.toLowerCase(),
    );
    const token = isListed && baseUrl === github.baseUrl ? github.token : undefined;

    return assets.obtainWith(wanted, async old => {
      const answer = await withRetries('GET', old ? 0 : proxy.retries, () =>
        ask({...file, baseUrl, timeout, token, etag: old?.etag}),
      );
      if (answer.type === 'unchanged') return undefined;
      const limits = {asset: wanted.source, maxFileSize: cache.maxFileSize};
      return assets.put(wanted, await store.stage(Readable.from([answer.bytes]), limits), {
        etag: answer.etag,
      });
    });
  };
}
