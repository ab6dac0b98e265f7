import {answerAsGithub, type GithubItem} from '../../playground/demo-host/github.js';
import {startHost, type Handler} from './host.js';

/** `files` is keyed by `owner/repo/path` and an optional `@ref`. Set `override` to make it fail. */
export async function startGithub(files: Record<string, GithubItem>) {
  const github = {files, override: undefined as Handler | undefined};
  const host = await startHost((response, request, count) => {
    if (github.override) return github.override(response, request, count);
    const {pathname, searchParams} = new URL(request.url, 'http://github');
    const name = decodeURIComponent(pathname.replace(/^\/repos\/([^/]+\/[^/]+)\/contents/, '$1'));
    const ref = searchParams.get('ref');
    answerAsGithub(files[ref ? `${name}@${ref}` : name], request.headers, response);
  });
  return Object.assign(github, host);
}
