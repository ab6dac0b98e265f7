import {test as base} from '@playwright/test';
import {startDemoHost, type DemoHost} from '../../playground/demo-host/server.js';
import {collectErrors} from './errors.js';

type Resource = {stop(): Promise<void>} | {remove(): void};

/** Hands back a server or project, and stops or removes it later, the newest first. */
export type Own = <T extends Resource>(resource: T) => T;

async function provideOwner(use: (own: Own) => Promise<void>): Promise<void> {
  const resources: Resource[] = [];
  await use(resource => (resources.unshift(resource), resource));
  for (const resource of resources) {
    if ('stop' in resource) await resource.stop();
    else resource.remove();
  }
}

/* eslint-disable no-empty-pattern -- Playwright reads a fixture's needs from this pattern */
export const test = base.extend<{own: Own; host: DemoHost; errors: string[]}, {ownForWorker: Own}>({
  own: ({}, use) => provideOwner(use),
  /** For what several tests share. */
  ownForWorker: [({}, use) => provideOwner(use), {scope: 'worker'}],
  /** A demo host of the test's own, with no CORS headers. */
  host: async ({own}, use) => use(own(await startDemoHost({latency: 20}))),
  errors: ({page}, use) => use(collectErrors(page)),
});

export {expect} from '@playwright/test';
