// A real Redis and a real S3 server, on loopback. `scripts/run.js` installs them.
import {spawn, type ChildProcess} from 'node:child_process';
import {once} from 'node:events';
import {createProject} from './project.js';
import {freePort} from './vite.js';

export const SECRET = 'hush-0123456789-secret';

export interface Service {
  port: number;
  output(): string;
  start(): Promise<void>;
  /** As a power cut would. */
  stop(): Promise<void>;
}

async function startService(
  command: string,
  argsFor: (port: number) => string[],
  ready: RegExp,
): Promise<Service> {
  const port = await freePort();
  let child: ChildProcess;
  let output = '';
  const service: Service = {
    port,
    output: () => output,
    start() {
      const from = output.length;
      child = spawn(command, argsFor(port), {env: {PATH: process.env.PATH}});
      return new Promise((resolve, reject) => {
        for (const stream of [child.stdout!, child.stderr!])
          stream.on('data', text => ready.test((output += text).slice(from)) && resolve());
        child
          .on('error', reject)
          .on('exit', () => reject(new Error(`${command} ended:\n${output}`)));
      });
    },
    async stop() {
      if (child.kill('SIGKILL')) await once(child, 'exit');
    },
  };
  await service.start();
  return service;
}

/** It keeps nothing over a restart. */
export async function startRedis(...more: string[]): Promise<Service & {url: string}> {
  const args = (port: number) => [
    '--bind',
    '127.0.0.1',
    '--port',
    `${port}`,
    '--save',
    '',
    '--requirepass',
    SECRET,
    ...more,
  ];
  const service = await startService('redis-server', args, /Ready to accept/);
  return {...service, url: `redis://:${SECRET}@127.0.0.1:${service.port}`};
}

export interface S3 extends Service {
  env: Record<string, string>;
  /** Where an object of the bucket `team` lies on disk. */
  path(key: string): string;
  remove(): void;
}

/** It checks signatures. */
export async function startS3(): Promise<S3> {
  const folder = createProject({'team/.keep': ''});
  const flags = `--config= --auth-key tester,${SECRET}`.split(' ');
  const args = (port: number) => [
    'serve',
    's3',
    folder.root,
    '--addr',
    `127.0.0.1:${port}`,
    ...flags,
  ];
  const service = await startService('rclone', args, /Starting s3 server/);
  const env = {
    AWS_ENDPOINT_URL: `http://127.0.0.1:${service.port}`,
    AWS_ENDPOINT_URL_S3: `http://127.0.0.1:${service.port}`,
    AWS_ACCESS_KEY_ID: 'tester',
    AWS_SECRET_ACCESS_KEY: SECRET,
    AWS_EC2_METADATA_DISABLED: 'true',
  };
  return {...service, env, path: key => folder.path('team', key), remove: folder.remove};
}
