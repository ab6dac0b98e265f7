/** @jsxImportSource preact */
import {Close, IconButton, Repeat} from '@motion-canvas/ui';
import type {JSX} from 'preact';
import {refresherOf} from '../cache/lookup.js';
import type {Entry} from '../cache/types.js';
import type {Link} from '../link/link.js';
import {describeAge, describeSize} from '../units.js';
import {useReport} from './hooks.js';

export function EntryRow({
  entry,
  link,
  isOffline,
}: {
  entry: Entry;
  link: Link;
  isOffline: boolean;
}): JSX.Element {
  const report = useReport();
  const {id, size, checkedAt, mimeType, media} = entry;
  const source = entry.source || entry.key;
  const refresher = isOffline ? undefined : refresherOf(id);

  async function refresh(): Promise<void> {
    const {digests} = await refresher!();
    // Motion Canvas keeps decoded media by URL, and the URL stays the same.
    if (digests[0] !== entry.digests[0]) location.reload();
  }

  const hint = isOffline
    ? 'Offline mode is on'
    : 'Only a scene that has asked for it knows how to fetch it';
  return (
    <li className="backlot-entry">
      <a className="backlot-preview" href={entry.url} target="_blank" title={`Open (${mimeType})`}>
        <Preview entry={entry} />
      </a>
      <div className="backlot-facts" title={source}>
        <div>{source.split('/').findLast(Boolean)}</div>
        <small>{source.replace(/^\w+:\/\//, '')}</small>
        <small>
          {describeSize(size)} · {media.duration ? `${media.duration.toFixed(1)} s · ` : ''}
          {describeAge(checkedAt)}
        </small>
      </div>
      <IconButton
        title={refresher ? 'Refresh' : `Cannot refresh. ${hint}`}
        disabled={!refresher}
        onClick={() => report(refresh())}
      >
        <Repeat />
      </IconButton>
      <IconButton title="Remove" onClick={() => report(link.call('cache:remove', {id}))}>
        <Close />
      </IconButton>
    </li>
  );
}

function Preview({entry: {url, mimeType}}: {entry: Entry}): JSX.Element {
  if (mimeType.startsWith('image/')) return <img src={url} alt="" />;
  if (mimeType.startsWith('video/')) return <video src={url} preload="metadata" muted />;
  return <>{url.split('.').pop()!.slice(0, 5)}</>;
}
