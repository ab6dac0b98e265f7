import {Redis} from 'ioredis';
import {addressOf} from '../../dist/plugin/render/farm/redis.js';
import {TaskQueue} from '../../dist/plugin/render/farm/task-queue.js';
import {TaskTaker} from '../../dist/plugin/render/farm/task-taker.js';
import {expect, test, type Own} from '../support/fixtures.js';
import {createProject} from '../support/project.js';
import {startRedis} from '../support/services.js';
import {freePort} from '../support/vite.js';

async function withAdmin(own: Own, ...flags: string[]) {
  const redis = own(await startRedis(...flags));
  const admin = new Redis(redis.url).on('error', () => {});
  own({stop: async () => admin.disconnect()});
  return {...redis, admin};
}

async function sendTask(url: string) {
  const failure = new AbortController();
  const onFailure = (error: Error) => failure.abort(error);
  const queue = new TaskQueue(await addressOf(url, '.', []), {
    patience: 20_000,
    warn() {},
    onFailure,
  });
  await queue.open();
  return queue.run('task', {n: 2}, failure.signal, () => {}).finally(() => queue.close());
}

async function startTaker(own: Own, url: string) {
  const lines: string[] = [];
  const taker = new TaskTaker(await addressOf(url, '.', []), {
    name: 'worker',
    concurrency: 1,
    signal: new AbortController().signal,
    log: line => lines.push(line),
    perform: async data => (data as {n: number}).n * 2,
  });
  await taker.open();
  own({stop: () => taker.close()});
  return lines;
}

test('a task goes through a Redis in cluster mode', async ({own}) => {
  const flags = ['--cluster-enabled', 'yes', '--cluster-port', `${await freePort()}`];
  const {url, admin} = await withAdmin(own, ...flags, '--dir', own(createProject()).root);
  await admin.call('CLUSTER', 'ADDSLOTSRANGE', 0, 16383);
  await expect.poll(() => admin.call('CLUSTER', 'INFO')).toContain('cluster_state:ok');
  await startTaker(own, url);
  expect(await sendTask(url)).toBe(4);
});

test('a full Redis, a wrong password and missing rights each have their message', async ({own}) => {
  const {url, port, admin} = await withAdmin(own);
  const as = (user: string, password = 'word') => `redis://${user}:${password}@127.0.0.1:${port}`;
  await admin.call('ACL', 'SETUSER', 'keys', 'on', '>word', '~other:*', '+@all');
  await admin.call('ACL', 'SETUSER', 'verbs', 'on', '>word', '~*', '+@all', '-xadd');
  await expect(sendTask(as('keys', 'wrong'))).rejects.toThrow('refuses the login');
  for (const user of ['keys', 'verbs'])
    await expect(sendTask(as(user))).rejects.toThrow('denies this user');
  const lines = await startTaker(own, as('keys'));
  await expect.poll(() => lines).toEqual([expect.stringContaining('denies this user')]);

  await admin.flushall();
  await admin.config('SET', 'maxmemory', 1);
  await expect(sendTask(url)).rejects.toThrow('is out of memory. Raise its maxmemory');
});
