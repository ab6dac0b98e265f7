// The one file that the demo host's stand-in for GitHub holds.
import {SNIPPET} from '../snippet.js';
import {answerAsGithub} from './github.js';
import type {DemoRoute} from './server.js';

const {owner, repo, path, ref} = SNIPPET;

/** Where GitHub Enterprise has its API. */
export const GITHUB_API_PATH = '/api/v3';
export const SNIPPET_PATH = `${GITHUB_API_PATH}/repos/${owner}/${repo}/contents/${path}`;

export const SNIPPET_TEXT = `import {dotling} from 'dotling';

const domain = await dotling.claim('your-idea.example', {
  years: 2,
  privacy: true,
});

await domain.pointAt('my-site.example');
`;

export const snippetRoute: DemoRoute = ({url, headers}, response) => {
  const wanted = new URLSearchParams(url.split('?')[1]).get('ref') ?? 'main';
  answerAsGithub([ref, 'main'].includes(wanted) ? SNIPPET_TEXT : undefined, headers, response);
};
