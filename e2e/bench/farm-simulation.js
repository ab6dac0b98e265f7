// One process of the simulated farm. The queue's two ends and the store are the real ones. Drawing is
// a wait, and nothing is planned or joined.
import {randomBytes} from 'node:crypto';
import {rmSync} from 'node:fs';
import {join} from 'node:path';
import {setTimeout as delay} from 'node:timers/promises';
import {addressOf} from '../../dist/plugin/render/farm/redis.js';
import {TaskQueue} from '../../dist/plugin/render/farm/task-queue.js';
import {TaskTaker} from '../../dist/plugin/render/farm/task-taker.js';
import {PacketWriter} from '../../dist/plugin/render/store/packet-file.js';
import {SegmentStore} from '../../dist/plugin/render/store/segment-store.js';
import {TeamSegments} from '../../dist/plugin/render/store/team-segments.js';
import {TeamStore} from '../../dist/plugin/team/team-store.js';

const SEGMENTS_PER_VIDEO = 20;
const SEGMENT_BYTES = 20_000;

const {url, folder, role, count, wait, segments} = JSON.parse(process.argv[2]);
const local = new SegmentStore(join(folder, `local-${process.pid}`), Infinity);
const team = new TeamSegments(new TeamStore({root: folder, remote: 'store', options: {}}), local);
const address = () => addressOf(url, folder, ['simulation']);
const {signal} = new AbortController();
await team.store.check(true);

async function perform({key}, onProgress) {
  await team.find(key);
  onProgress(0);
  await delay(wait);
  const writer = new PacketWriter(local.scratchPath());
  writer.add({data: randomBytes(SEGMENT_BYTES), isKey: true, time: 0});
  writer.finish({packets: 1});
  return team.upload(writer.path, key).finally(() => rmSync(writer.path));
}

if (role === 'workers') {
  for (let index = 0; index < count; index++) {
    const settings = {
      name: `${process.pid}-${index}`,
      concurrency: 1,
      signal,
      perform,
      log: console.error,
    };
    await new TaskTaker(await address(), settings).open();
  }
  process.send('ready');
} else {
  const onFailure = error => Promise.reject(error);
  const queue = new TaskQueue(await address(), {patience: 60_000, warn: console.warn, onFailure});
  await queue.open();
  const [startedAt, usedBefore] = [performance.now(), process.cpuUsage()];
  const videos = [];
  for (let sent = 0; sent < segments; sent += SEGMENTS_PER_VIDEO) {
    const ofVideo = new AbortController().signal;
    const parts = Array.from({length: SEGMENTS_PER_VIDEO}, async () => {
      const key = randomBytes(16).toString('hex');
      const digest = await queue.run(`s${key}`, {key}, AbortSignal.any([ofVideo]), () => {});
      rmSync((await team.download(digest)).path);
    });
    videos.push(Promise.all(parts));
    await queue.untilThereIsRoom(signal);
  }
  await Promise.all(videos);
  const {user, system} = process.cpuUsage(usedBefore);
  process.send({milliseconds: performance.now() - startedAt, cpu: (user + system) / 1000});
}
