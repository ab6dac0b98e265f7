/** @jsxImportSource preact */
import type {JSX} from 'preact';
import {useMemo, useState} from 'preact/hooks';
import type {Link} from '../link/link.js';
import {describeCount, describeSize} from '../units.js';
import {Input} from './controls.js';
import {EntryRow} from './entry-row.js';
import {useEntries} from './hooks.js';
import {ROW_HEIGHT, VISIBLE_ROWS} from './style.js';

/** Only the rows in view exist, so its cost is the same with 10,000 entries. */
export function EntryList({link, isOffline}: {link: Link; isOffline: boolean}): JSX.Element {
  const entries = useEntries(link);
  const [filter, setFilter] = useState('');
  const [scrolledRows, setScrolledRows] = useState(0);
  const {shown, bytes} = useMemo(() => {
    const shown = entries.filter(({source, key, mimeType}) =>
      `${source} ${key} ${mimeType}`.toLowerCase().includes(filter.toLowerCase()),
    );
    return {shown, bytes: shown.reduce((sum, {size}) => sum + size, 0)};
  }, [entries, filter]);
  const first = Math.max(0, Math.min(scrolledRows, shown.length - VISIBLE_ROWS));

  return (
    <section aria-label="Cached entries">
      <h3>
        {describeCount(shown.length, 'entry', 'entries')}, {describeSize(bytes)}
      </h3>
      <Input
        placeholder="Filter"
        aria-label="Filter"
        onInput={event => setFilter(event.currentTarget.value)}
      />
      <div
        className="backlot-entries"
        onScroll={event => setScrolledRows(Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT))}
      >
        <ul style={{height: shown.length * ROW_HEIGHT, paddingTop: first * ROW_HEIGHT}}>
          {shown.slice(first, first + VISIBLE_ROWS + 1).map(entry => (
            <EntryRow key={entry.id} entry={entry} link={link} isOffline={isOffline} />
          ))}
        </ul>
      </div>
    </section>
  );
}
