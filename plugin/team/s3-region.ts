// Left to itself, the SDK asks a cloud's metadata address for a region, which elsewhere only times out.
import {existsSync} from 'node:fs';
import {homedir} from 'node:os';
import {join} from 'node:path';
import {readTextFile} from '../files/text-file.js';

export function regionOf(env: NodeJS.ProcessEnv): string {
  return env.AWS_REGION || env.AWS_DEFAULT_REGION || regionOfProfile(env) || 'us-east-1';
}

function regionOfProfile(env: NodeJS.ProcessEnv): string | undefined {
  const profile = env.AWS_PROFILE || 'default';
  const paths = [
    env.AWS_CONFIG_FILE ?? join(homedir(), '.aws/config'),
    env.AWS_SHARED_CREDENTIALS_FILE ?? join(homedir(), '.aws/credentials'),
  ];
  for (const path of paths.filter(path => existsSync(path))) {
    const text = readTextFile(path, {name: path, code: 'ERR_TEAM_STORE', maxMegabytes: 16});
    for (const section of text.split(/^(?=[ \t]*\[)/m)) {
      const name = /^\s*\[\s*(?:profile\s+)?["']?(.*?)["']?\s*\]/.exec(section)?.[1];
      const region = /^[ \t]*region[ \t]*=[ \t]*([\w-]+)/m.exec(section)?.[1];
      if (name === profile && region) return region;
    }
  }
  return undefined;
}
