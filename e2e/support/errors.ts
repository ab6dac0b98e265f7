import type {Page} from '@playwright/test';

/** A list that fills with the page's console errors and uncaught exceptions. */
export function collectErrors(page: Page): string[] {
  const errors: string[] = [];
  page.on('pageerror', error => errors.push(error.stack ?? error.message));
  page.on('console', message => {
    const {url} = message.location();
    // The editor's own style sheets and fonts, which the launch options keep from loading.
    const isEditorAsset = message.text().includes('ERR_NAME_NOT_RESOLVED') && /css/.test(url);
    // Motion Canvas saves each .meta file as it loads, and gives a busy page one second to hear back.
    const isSlowSave = message.text().startsWith('Connection timeout when updating metadata for ');
    if (message.type() === 'error' && !isEditorAsset && !isSlowSave)
      errors.push(`${message.text()} (${url})`);
  });
  return errors;
}
