/** @jsxImportSource preact */
import {Group} from '@motion-canvas/ui';
import type {JSX} from 'preact';
import type {Link} from '../link/link.js';
import type {ServerStatus, TabRenderJob} from '../link/messages.js';
import {Button, Label} from './controls.js';
import {useReport} from './hooks.js';

export function RenderPanel({link, status}: {link: Link; status: ServerStatus}): JSX.Element {
  const report = useReport();
  const {render, locale, locales} = status;
  const isBusy = render?.state === 'running' || render?.state === 'cancelling';
  const start = (locale: string): void =>
    report(link.call('render:start', {locale, page: decodeURIComponent(location.pathname)}));

  return (
    <section aria-label="Render">
      <Group>
        <Label>video</Label>
        {isBusy ? (
          <Button
            disabled={render.state === 'cancelling'}
            onClick={() => report(link.call('render:cancel', null))}
          >
            Cancel
          </Button>
        ) : (
          <>
            <Button onClick={() => start(locale)}>Render {locales.length > 0 && locale}</Button>
            {locales.length > 0 && <Button onClick={() => start('all')}>Render all</Button>}
          </>
        )}
      </Group>
      <ul className="backlot-jobs">
        {isBusy && !render.jobs.length && <li>Starting…</li>}
        {render?.jobs
          .filter(job => isBusy || job.progress === undefined)
          .map(job => (
            <Job key={job.locale} job={job} />
          ))}
        {render?.state === 'cancelled' && <li>Cancelled.</li>}
        {render?.failure && <li className="backlot-failure">{render.failure}</li>}
      </ul>
    </section>
  );
}

function Job({job}: {job: TabRenderJob}): JSX.Element {
  const {locale, progress, files, failure, findings} = job;
  return (
    <li>
      <b>{locale}</b>
      <div>
        {progress !== undefined && <progress aria-label={`Rendering ${locale}`} value={progress} />}
        {files.map(({name, url}) => (
          <a href={url} target="_blank">
            {name}
          </a>
        ))}
        {failure && <p className="backlot-failure">{failure}</p>}
        {findings.map(({code, message}) => (
          <p>
            <small>{code}</small> {message}
          </p>
        ))}
      </div>
    </li>
  );
}
