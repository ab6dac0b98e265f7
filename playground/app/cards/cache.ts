import {cache, cached, cacheInfo} from 'motion-backlot';
import {card} from '../card';
import {element} from '../element';
import {shownIn} from '../excerpt';
import {textField} from '../field';
import {figures} from '../figures';
import {describeProblem} from '../problem';
import source from './cache.ts?raw';

/** The query is part of an entry's identity, so a new one is never in the cache. */
function freshUrl(): string {
  return `${DEMO_TLS_ORIGIN}/dusk.png?v=${Math.random().toString(36).slice(2, 8)}`;
}

async function timed(work: () => Promise<unknown>): Promise<string> {
  const start = performance.now();
  await work();
  const elapsed = performance.now() - start;
  // Browsers blur their clocks to about a tenth of a millisecond.
  return elapsed < 0.1 ? '< 0.1 ms' : `${elapsed.toFixed(1)} ms`;
}

async function measure(url: string): Promise<HTMLElement[]> {
  const wasCached = cached(url) !== null;
  // #region shown
  // The first call downloads it to the cache folder.
  const cold = await timed(() => cache(url));
  // No later one asks the host, even after a restart.
  const warm = await timed(() => cache(url));
  const {url: src, mimeType, size} = cacheInfo(url)!;
  // #endregion
  const facts = figures([
    ['Cold', wasCached ? 'already cached' : cold],
    ['Warm', warm],
    ['Type', mimeType],
    ['Size', `${size.toLocaleString('en')} bytes`],
  ]);
  if (!mimeType.startsWith('image/')) return [facts];
  return [facts, element('img', {src, alt: 'The cached image'})];
}

export function cacheCard(): HTMLElement {
  const [field, input] = textField('URL', {type: 'url', required: true, value: freshUrl()});
  const result = element('div', {className: 'result well cached', role: 'status'});
  const problem = element('p', {className: 'problem', role: 'alert'});
  let latest = 0;

  async function submit(): Promise<void> {
    // A slow answer must not replace that of a later URL.
    const turn = ++latest;
    result.replaceChildren('Fetching…');
    problem.replaceChildren();
    try {
      const shown = await measure(input.value);
      if (turn === latest) result.replaceChildren(...shown);
    } catch (error) {
      if (turn !== latest) return;
      result.replaceChildren();
      problem.replaceChildren(...describeProblem(error));
    }
  }

  const fresh = element('button', {type: 'button', className: 'chip'}, 'Cache a fresh URL');
  fresh.onclick = () => {
    input.value = freshUrl();
    void submit();
  };
  const again = element('button', {className: 'button'}, 'Cache this URL');
  const form = element('form', {}, field, element('div', {className: 'row'}, again, fresh));
  form.onsubmit = event => {
    event.preventDefault();
    void submit();
  };

  return card({
    title: 'Cache any URL',
    summary:
      'The dev server fetches it, so the host needs no CORS headers. Paste your own, or take this picture.',
    content: [form, result, problem],
    code: shownIn(source),
  });
}
