import type {CAC} from 'cac';
import {backlotError} from '../../runtime/errors.js';
import {describeAge, describeCount, describeSize} from '../../runtime/units.js';
import {entryNamed} from '../cache/entry-named.js';
import {META_SUFFIX} from '../cache/file-names.js';
import {isLfsPointer, withOriginalLineEnds} from '../cache/git.js';
import {isUnclaimed} from '../cache/meta-file.js';
import type {Store} from '../cache/store.js';
import type {Context} from '../context.js';
import {factsOf} from '../delivery/urls.js';
import {loadProject, type GlobalFlags} from '../loaded-project.js';
import {formatTable} from './table.js';
import {transfer, type Outcome} from './transfer-actions.js';

const POINTER = 'is a Git LFS pointer. Run "git lfs pull"';

interface Target {
  name?: string;
  context: Context;
}

const ACTIONS = new Map<string, (store: Store, target: Target) => Outcome | Promise<Outcome>>([
  ['list', list],
  ['verify', verify],
  ['remove', remove],
  ['clear', clear],
  ['push', (_, {context}) => transfer('push', context)],
  ['pull', (_, {context}) => transfer('pull', context)],
]);

export function addCacheCommand(cli: CAC): void {
  cli
    .command(
      'cache <list|verify|remove|clear|push|pull> [url or key]',
      "Show, check or empty the cache folder, drop one entry, or exchange with the team's store",
    )
    .option('--json', 'Print JSON')
    .action(
      async (name: string, target: string | undefined, flags: GlobalFlags & {json?: boolean}) => {
        const action = ACTIONS.get(name);
        if (!action) {
          throw backlotError(
            'ERR_INVALID_OPTION',
            `There is no "cache ${name}". Use list, verify, remove, clear, push or pull.`,
          );
        }
        if ((name === 'remove') !== (target !== undefined)) {
          throw backlotError(
            'ERR_INVALID_OPTION',
            'Name one entry with "cache remove <url or key>". The other actions take no name.',
          );
        }
        const {context} = await loadProject(flags);
        const {text, json, failed} = await action(context.store, {name: target, context});
        console.log(flags.json ? JSON.stringify(json, null, 2) : text.join('\n'));
        if (failed) process.exitCode = 1;
      },
    );
}

function list(store: Store): Outcome {
  const entries = store.list();
  const rows = entries.map(({fileName, size, mimeType, checkedAt, source}) => [
    fileName,
    describeSize(size),
    mimeType,
    describeAge(checkedAt),
    source,
  ]);
  const bytes = entries.reduce((sum, {size}) => sum + size, 0);
  return {
    text: [
      ...(rows.length ? formatTable(rows) : [`Nothing is cached in ${store.folder}.`]),
      `${describeCount(entries.length, 'entry', 'entries')}, ${describeSize(bytes)}.`,
    ],
    json: entries.map(entry => ({fileName: entry.fileName, ...factsOf(entry)})),
  };
}

async function verify(store: Store): Promise<Outcome> {
  const {entries, broken} = store.scan();
  const faults = broken.map(stem => ({
    file: stem + META_SUFFIX,
    fault: isLfsPointer(store.pathOf({fileName: stem + META_SUFFIX}))
      ? POINTER
      : 'is not a valid meta file. Delete it',
  }));
  let unhashed = 0;
  for (const entry of entries) {
    if (!(await store.isIntact(entry)))
      faults.push({
        file: entry.fileName,
        fault: faultOf(store.pathOf(entry), entry.digests[0]),
      });
    else if (isUnclaimed(entry)) unhashed++;
  }
  const checked = entries.length + broken.length;
  const text = faults.map(({file, fault}) => `${file} ${fault}.`);
  if (unhashed)
    text.push(
      `${unhashed} from motion-canvas-cache have no hash yet, so only their size was checked.`,
    );
  text.push(`${describeCount(checked, 'entry', 'entries')} checked, ${faults.length} faulty.`);
  return {text, json: {checked, unhashed, faults}, failed: faults.length > 0};
}

function faultOf(path: string, digest = ''): string {
  if (isLfsPointer(path)) return POINTER;
  return withOriginalLineEnds(path, digest)
    ? 'has had its line ends changed, as git does. It is mended when a scene needs it'
    : 'is missing or damaged. It is fetched again when a scene needs it';
}

function remove(store: Store, {name, context}: Target): Outcome {
  const entry = entryNamed(store, name!, context.options.cache.ignoreParams);
  const {fileName, source} = entry;
  const filesDeleted = store.remove([entry]);
  return {text: [`Removed ${fileName} (${source}).`], json: {filesDeleted, fileName, source}};
}

function clear(store: Store): Outcome {
  const filesDeleted = store.clear();
  return {text: [`Deleted ${describeCount(filesDeleted, 'cached file')}.`], json: {filesDeleted}};
}
