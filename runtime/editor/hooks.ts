import {useApplication} from '@motion-canvas/ui';
import {useEffect, useState} from 'preact/hooks';
import {listEntries} from '../cache/lookup.js';
import type {Entry} from '../cache/types.js';
import {messageOf} from '../errors.js';
import type {Link} from '../link/link.js';
import type {ServerStatus} from '../link/messages.js';

// A burst of downloads should cost one redraw, not one each.
const REDRAW_DELAY = 100;

/** Gives a function that sends a promise's failure to the editor's console. */
export function useReport(): (work: Promise<unknown>) => void {
  const {logger} = useApplication().project;
  return work => void work.catch((error: unknown) => logger.error(messageOf(error)));
}

export function useStatus(link: Link): ServerStatus | undefined {
  const [status, setStatus] = useState<ServerStatus>();
  const report = useReport();
  useEffect(() => {
    report(link.call('status:get', null).then(setStatus));
    return link.on('status', setStatus);
  }, [link]);
  return status;
}

/** Newest first. */
export function useEntries(link: Link): Entry[] {
  const read = (): Entry[] => listEntries().sort((a, b) => b.checkedAt - a.checkedAt);
  const [entries, setEntries] = useState(read);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    const redraw = (): void => {
      timer ??= setTimeout(() => {
        timer = undefined;
        setEntries(read());
      }, REDRAW_DELAY);
    };
    const stops = (['cache:stored', 'cache:removed', 'cache:lost'] as const).map(name =>
      link.on(name, redraw),
    );
    return () => {
      clearTimeout(timer);
      stops.forEach(stop => stop());
    };
  }, [link]);
  return entries;
}
