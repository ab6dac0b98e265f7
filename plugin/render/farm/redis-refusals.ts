// Redis's own error replies, which waiting does not mend.
import {messageOf} from '../../../runtime/errors.js';

const REFUSALS: [reply: RegExp, explanation: string][] = [
  [/\bOOM\b/, 'is out of memory. Raise its maxmemory, or remove keys from it.'],
  [
    /^(NOAUTH|WRONGPASS)\b/,
    'refuses the login. Check the user and password in --queue, as in redis://user:password@host.',
  ],
  [
    /\bNOPERM\b|ACL failure|user executing the script can't/,
    'denies this user a command or a key. Allow them with "ACL SETUSER <user> ~backlot:* +@all".',
  ],
  [
    /^MOVED \d+ (\S+).*/,
    'is a node of a cluster that keeps this queue on $1. Pass that node to --queue.',
  ],
];

/** Undefined for any other error, such as a lost connection. */
export function explainRefusal(error: unknown, label: string): string | undefined {
  const text = messageOf(error);
  for (const [reply, explanation] of REFUSALS) {
    const [found] = reply.exec(text) ?? [];
    if (found) return `Redis at ${label} ${found.replace(reply, explanation)}`;
  }
  return undefined;
}
