/** @jsxImportSource preact */
import {Close, IconButton} from '@motion-canvas/ui';
import type {JSX} from 'preact';
import type {Link} from '../link/link.js';
import type {EventOverride, ServerStatus} from '../link/messages.js';
import {describeCount} from '../units.js';
import {Button} from './controls.js';
import {useReport} from './hooks.js';

export function OverrideList({
  link,
  status: {overrides, locale},
}: {
  link: Link;
  status: ServerStatus;
}): JSX.Element | null {
  const report = useReport();
  if (!overrides.length) return null;
  const reset = (reset: EventOverride[]): void => report(link.call('events:change', {reset}));
  const own = overrides.filter(override => override.locale === locale);

  return (
    <section aria-label="Time events">
      <h3>{describeCount(overrides.length, 'time event')} moved for one locale</h3>
      <ul className="backlot-overrides">
        {[...own, ...overrides.filter(override => !own.includes(override))].map(override => (
          <li title={override.scene}>
            <b>{override.locale}</b>
            <span>
              {override.name} <small>{override.scene.split('/').pop()}</small>
            </span>
            {override.time.toFixed(2)} s
            <IconButton title="Reset" onClick={() => reset([override])}>
              <Close />
            </IconButton>
          </li>
        ))}
      </ul>
      {own.length > 1 && <Button onClick={() => reset(own)}>Reset all of {locale}</Button>}
    </section>
  );
}
