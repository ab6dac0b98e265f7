import type {CAC} from 'cac';
import {backlotError, messageOf} from '../../runtime/errors.js';
import type {Context} from '../context.js';
import {readLearned} from '../pinning/learned-pins.js';
import {loadProject, type GlobalFlags} from '../loaded-project.js';
import {formatTable} from './table.js';

interface PinFlags extends GlobalFlags {
  list?: boolean;
  forget?: string;
}

export function addPinCommand(cli: CAC): void {
  cli
    .command('pin [url]', "Print a host's pins, ready to paste into proxy.pins")
    .option('--list', 'List the pins that hosts have announced')
    .option('--forget <host>', 'Forget the pins that a host announced')
    .action(async (url: string | undefined, flags: PinFlags) => {
      const {context} = await loadProject(flags);
      const lines = flags.list
        ? list(context)
        : flags.forget
          ? forget(context, String(flags.forget))
          : await show(context, url);
      console.log(lines.join('\n'));
    });
}

async function show({fetcher}: Context, written = ''): Promise<string[]> {
  const address = written.includes('://') ? written : `https://${written}`;
  if (!address.startsWith('https://') || !URL.canParse(address)) {
    throw backlotError(
      'ERR_INVALID_INPUT',
      'Name an https URL, or pass --list or --forget <host>.',
    );
  }
  const url = new URL(address);
  const {validated, pins} = await fetcher.inspect(url);
  const lines = validated.map(({subject, validTo}, index) => {
    // The host chose this text, and it must stay inside the comment.
    const name = (/^CN=(.*)$/m.exec(subject ?? '')?.[1] ?? 'unnamed').replace(
      /[\p{C}\p{Zl}\p{Zp}]/gu,
      ' ',
    );
    return `  '${pins[index]}', // ${name}, until ${new Date(validTo).toISOString().slice(0, 10)}`;
  });
  return [`'${url.host}': [`, ...lines, '],'];
}

function list({pinFolder}: Context): string[] {
  const rows = pinFolder.hosts().flatMap(host => {
    try {
      const policy = readLearned(pinFolder, host);
      if (!policy) return [];
      const until = `until ${new Date(policy.expiresAt! * 1000).toISOString()}`;
      return [
        [policy.includeSubdomains ? `${host} and subdomains` : host, until, policy.pins.join(' ')],
      ];
    } catch (error) {
      console.error(messageOf(error));
      process.exitCode = 1;
      return [[host, 'damaged']];
    }
  });
  return rows.length ? formatTable(rows) : ['No host has announced pins.'];
}

function forget({pinFolder}: Context, written: string): string[] {
  const host = written.toLowerCase();
  if (!pinFolder.hosts().includes(host)) {
    throw backlotError(
      'ERR_INVALID_INPUT',
      `No pins were learned for ${host}. See "motion-backlot pin --list".`,
    );
  }
  pinFolder.forget(host);
  return [`Forgot the pins of ${host}.`];
}
