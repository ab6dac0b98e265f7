// `cache push` and `cache pull`, with their progress.
import {backlotError} from '../../runtime/errors.js';
import {describeCount, describeSize} from '../../runtime/units.js';
import type {Context} from '../context.js';
import {LOCK_FILE, readLock} from '../lock/lock-file.js';
import type {TeamAssets} from '../team/team-assets.js';
import {pullLocked, pushAll, type Transfer} from '../team/transfer.js';
import {Progress} from './progress.js';

export interface Outcome {
  text: string[];
  json: unknown;
  failed?: boolean;
}

export async function transfer(action: 'push' | 'pull', context: Context): Promise<Outcome> {
  const {root, store, shared} = context;
  if (!shared)
    throw backlotError(
      'ERR_INVALID_OPTION',
      `"cache ${action}" needs a team's store. Set cache.remote to a folder or s3://bucket/prefix.`,
    );
  const lock = action === 'pull' ? readLock(root) : undefined;
  if (action === 'pull' && !lock)
    throw backlotError(
      'ERR_LOCK',
      `"cache pull" fetches what ${LOCK_FILE} lists. Run "motion-backlot sync", and commit that file.`,
    );

  const progress = new Progress();
  const [doing, did] = lock ? ['Pulling', 'Pulled'] : ['Pushing', 'Pushed'];
  const show = ({done, total, bytes}: Transfer): void =>
    progress.update(doing, done, total, ` files, ${describeSize(bytes)}`);
  const {moved, bytes, faults} = await (
    lock ? pullLocked(shared, store, lock, show) : pushWithSegments(context, shared, show)
  ).finally(() => (progress.end(), shared.team.close()));
  const counts = [
    `${did} ${describeCount(moved, 'file')} (${describeSize(bytes)})`,
    ...(faults.length ? [`${faults.length} failed`] : []),
  ];
  return {
    text: [...faults.map(({source, message}) => `${source}: ${message}`), `${counts.join(', ')}.`],
    json: {[did.toLowerCase()]: moved, bytes, faults},
    failed: faults.length > 0,
  };
}

async function pushWithSegments(
  context: Context,
  shared: TeamAssets,
  onProgress: (transfer: Transfer) => void,
): Promise<Transfer> {
  const [{openSegmentStore}, {TeamSegments}] = await Promise.all([
    import('../render/store/segment-store.js'),
    import('../render/store/team-segments.js'),
  ]);
  const local = openSegmentStore(context);
  const team = new TeamSegments(shared.team, local);
  const segments = local
    .list()
    .map(kept => ({source: 'A segment', size: kept.size, push: () => team.push(kept)}));
  return pushAll(shared, context.store, segments, onProgress).finally(local.close);
}
