// How both ends reach the queue.
import {existsSync} from 'node:fs';
import {join} from 'node:path';
import {setTimeout as delay} from 'node:timers/promises';
import type * as BullMq from 'bullmq';
import type * as IoRedis from 'ioredis';
import {backlotError, messageOf} from '../../../runtime/errors.js';
import {readTextFile} from '../../files/text-file.js';
import {importPeer} from '../../installed.js';
import {hashOf} from '../hash.js';
import {explainRefusal} from './redis-refusals.js';

const LONGEST_CONNECT = 10_000;
const LONGEST_CLOSE = 2000;

export interface QueueAddress {
  bullmq: typeof BullMq;
  name: string;
  options: {connection: IoRedis.Redis; prefix: string};
  /** The one in `options`, and those that BullMQ has made from it. */
  connections: IoRedis.Redis[];
  /** With no password. */
  label: string;
}

interface Client {
  waitUntilReady(): Promise<unknown>;
  on(event: 'error', listener: (error: Error) => void): unknown;
  close(force?: boolean): Promise<void>;
}

/** A project's queue is named by its package and its files, unless the URL ends in `#name`. */
export async function addressOf(
  written: string,
  root: string,
  projects: string[],
): Promise<QueueAddress> {
  const {Redis} = await importPeer<typeof IoRedis>('ioredis', '--queue', 'bullmq');
  const bullmq = await importPeer<typeof BullMq>('bullmq', '--queue', 'ioredis');
  const url = new URL(written);
  const name =
    url.hash.slice(1).replace(/[^\w.-]/g, '_') ||
    hashOf([packageNameIn(root), projects.toSorted()]).slice(0, 12);
  url.hash = '';
  const connections: IoRedis.Redis[] = [];
  function track(connection: IoRedis.Redis): IoRedis.Redis {
    const duplicate = connection.duplicate.bind(connection);
    connection.duplicate = options => track(duplicate(options));
    connections.push(connection.on('error', () => undefined));
    return connection;
  }
  const retryStrategy = (tries: number): number => Math.min(200 * tries, 2000);
  // Else ending a connection that has ended keeps the process alive for two more seconds.
  const settings = {maxRetriesPerRequest: null, retryStrategy, disconnectTimeout: 0};
  const connection = track(new Redis(url.href, settings));
  const label = `${url.protocol}//${url.host}${url.pathname}#${name}`;
  // The braces are a hash tag. A cluster then keeps the queue's keys together, as BullMQ's scripts need.
  return {bullmq, name: `{${name}}`, options: {connection, prefix: 'backlot'}, connections, label};
}

/** Fails at once if Redis is not there. Later on, each client reconnects by itself. */
export async function connect(address: QueueAddress, clients: Client[]): Promise<void> {
  try {
    await new Promise((resolve, reject) => {
      for (const client of [...clients, ...address.connections] as Pick<Client, 'on'>[])
        client.on('error', reject);
      Promise.all(clients.map(client => client.waitUntilReady())).then(resolve, reject);
      void delay(LONGEST_CONNECT, 'no answer', {ref: false}).then(reject);
    });
  } catch (error) {
    await hangUp(address, clients);
    const cause = (error as NodeJS.ErrnoException).code ?? messageOf(error).replace(/\.$/, '');
    throw backlotError(
      'ERR_QUEUE',
      explainRefusal(error, address.label) ??
        `Cannot reach Redis at ${address.label} (${cause}). Start it, or check --queue.`,
    );
  }
}

/** BullMQ's own closing waits for a Redis that is gone, and leaves its connections trying again. */
export async function hangUp(
  {connections}: QueueAddress,
  clients: Client[],
  lastWords?: Promise<unknown>,
): Promise<void> {
  const soon = (work: unknown[]): Promise<unknown> =>
    Promise.race([Promise.allSettled(work), delay(LONGEST_CLOSE, undefined, {ref: false})]);
  const isUp = connections[0]!.status === 'ready';
  if (isUp) await soon([lastWords]);
  const closing = soon(clients.map(client => client.close(true)));
  if (isUp) await closing;
  for (const connection of connections) {
    // BullMQ may be in the middle of mending it.
    connection.connect = () => new Promise(() => undefined);
    connection.disconnect();
  }
}

function packageNameIn(root: string): string | undefined {
  const path = join(root, 'package.json');
  if (!existsSync(path)) return undefined;
  const text = readTextFile(path, {name: 'package.json', code: 'ERR_QUEUE', maxMegabytes: 16});
  return (JSON.parse(text) as {name?: string}).name;
}
