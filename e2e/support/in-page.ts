// Calls into a page made by `plainPage`.
import type {Page} from '@playwright/test';
import type {CachedOptions} from '../../runtime/cache/types.js';

export function cacheIn(page: Page, url: string, options?: CachedOptions): Promise<string> {
  return page.evaluate(([url, options]) => backlot.cache(url, options), [url, options] as const);
}

/** What a URL holds, as the page sees it. */
export function textIn(page: Page, url: string): Promise<string> {
  return page.evaluate(async url => (await fetch(url)).text(), url);
}

export async function cachedTextIn(
  page: Page,
  url: string,
  options?: CachedOptions,
): Promise<string> {
  return textIn(page, await cacheIn(page, url, options));
}

/** The error of a call, or null if it succeeds. */
export function failureIn(
  page: Page,
  url: string,
  options?: CachedOptions,
): Promise<{code: string; message: string} | null> {
  return page.evaluate(
    ([url, options]) =>
      backlot.cache(url, options).then(
        () => null,
        ({code, message}) => ({code, message}),
      ),
    [url, options] as const,
  );
}
