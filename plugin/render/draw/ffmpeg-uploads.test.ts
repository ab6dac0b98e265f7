import {once} from 'node:events';
import {createServer} from 'node:http';
import type {AddressInfo} from 'node:net';
import {afterAll, beforeAll, expect, test} from 'vitest';
import {respond} from '../../server/respond.js';
import {expectUpload, receiveUpload} from './ffmpeg-uploads.js';

const server = createServer((request, response) =>
  respond(response, () => receiveUpload(request, response)),
);
beforeAll(async () => void (await once(server.listen(0, '127.0.0.1'), 'listening')));
afterAll(() => void server.close());

async function post(id: string, body: string): Promise<number> {
  const {port} = server.address() as AddressInfo;
  return (await fetch(`http://127.0.0.1:${port}/?${id}`, {method: 'POST', body})).status;
}

test('takes an upload once, and only as it was announced', async () => {
  const arriving = expectUpload({id: 'a', bytes: 3}, new AbortController().signal);
  expect([await post('b', 'abc'), await post('a', 'abcd')]).toEqual([400, 400]);
  expect([await post('a', 'abc'), await post('a', 'abc')]).toEqual([204, 400]);
  expect(String(await arriving)).toBe('abc');
});

test('forgets an upload whose encoder was stopped', async () => {
  const stop = new AbortController();
  const arriving = expectUpload({id: 'c', bytes: 3}, stop.signal);
  stop.abort('stopped');
  await expect(arriving).rejects.toBe('stopped');
  expect(await post('c', 'abc')).toBe(400);
});
