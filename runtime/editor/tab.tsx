/** @jsxImportSource preact */
import {
  Group,
  Pane,
  Select,
  Tab,
  useRendererState,
  useSubscribableValue,
  type EditorPlugin,
  type PluginTabConfig,
} from '@motion-canvas/ui';
import {RendererState} from '@motion-canvas/core';
import type {JSX} from 'preact';
import type {Link} from '../link/link.js';
import type {ServerStatus} from '../link/messages.js';
import {describeCount, describeSize} from '../units.js';
import {Checkbox, Label} from './controls.js';
import {EntryList} from './entry-list.js';
import {FindingList} from './finding-list.js';
import {useReport, useStatus} from './hooks.js';
import {notices} from './notices.js';
import {overlay} from './overlay.js';
import {OverrideList} from './override-list.js';
import {RenderPanel} from './render-panel.js';
import {STYLE} from './style.js';
import {TranslateButton} from './translate-button.js';

const MOST_LINES = 50;

export function createParts(link: Link): Pick<EditorPlugin, 'tabs' | 'previewOverlay'> {
  return {tabs: [createTab(link)], previewOverlay: overlay};
}

function createTab(link: Link): PluginTabConfig {
  return {
    name: 'backlot',
    tabComponent: ({tab}) => (
      <Tab title="Backlot" id="backlot-tab" tab={tab}>
        <svg viewBox="0 0 24 24" fill="currentColor" fill-rule="evenodd">
          <path d="M12 3 2 8v13h4V11h12v10h4V8zM8 13v3.5h3.5V13zm4.5 0v3.5H16V13zM8 17.5V21h3.5v-3.5zm4.5 0V21H16v-3.5z" />
        </svg>
      </Tab>
    ),
    paneComponent: () => <BacklotPane link={link} />,
  };
}

function BacklotPane({link}: {link: Link}): JSX.Element {
  const status = useStatus(link);
  const {textProblems} = useSubscribableValue(notices.subscribable);
  const problems = [...new Set([...textProblems, ...(status?.problems ?? [])])];
  return (
    <Pane title="Backlot" id="backlot-pane">
      <style>{STYLE}</style>
      {status && <Controls link={link} status={status} />}
      {status?.canTranslate && <TranslateButton link={link} locale={status.locale} />}
      {status && <RenderPanel link={link} status={status} />}
      <Lines title={describeCount(problems.length, 'problem')} label="Problems" lines={problems} />
      {status && <FindingList findings={status.findings} />}
      {status && (
        <Lines
          title={describeCount(status.missingKeys.length, 'missing key')}
          label="Missing keys"
          lines={status.missingKeys}
        />
      )}
      {status && (
        <Lines
          title={describeCount(status.downloads.length, 'download')}
          label="Downloads"
          lines={status.downloads.map(describeDownload)}
        />
      )}
      {status && (
        <Lines
          title={describeCount(status.machineKeys.length, 'machine translation')}
          label="Machine translations"
          lines={status.machineKeys}
        />
      )}
      {status && <OverrideList link={link} status={status} />}
      <EntryList link={link} isOffline={status?.offline ?? false} />
    </Pane>
  );
}

function Controls({link, status}: {link: Link; status: ServerStatus}): JSX.Element {
  const report = useReport();
  const isRendering = useRendererState() !== RendererState.Initial;
  return (
    <>
      {status.locales.length > 0 && (
        <Group>
          <Label>locale</Label>
          {isRendering ? (
            <span>{status.locale}, until the render ends</span>
          ) : (
            <Select
              title="Locale"
              value={status.locale}
              options={status.locales.map(value => ({value, text: value}))}
              onChange={locale => report(link.call('locale:set', {locale}))}
            />
          )}
        </Group>
      )}
      <Group>
        <Label for="backlot-offline">offline</Label>
        <Checkbox
          id="backlot-offline"
          checked={status.offline}
          onChange={({currentTarget}) =>
            report(link.call('offline:set', {offline: currentTarget.checked}))
          }
        />
      </Group>
    </>
  );
}

function Lines({
  title,
  label,
  lines,
}: {
  title: string;
  label: string;
  lines: string[];
}): JSX.Element | null {
  if (!lines.length) return null;
  return (
    <section aria-label={label}>
      <h3>{title}</h3>
      <ul className="backlot-lines">
        {lines.slice(0, MOST_LINES).map(line => (
          <li>{line}</li>
        ))}
        {lines.length > MOST_LINES && <li>and {lines.length - MOST_LINES} more</li>}
      </ul>
    </section>
  );
}

function describeDownload({source, received, total}: ServerStatus['downloads'][number]): string {
  return `${source}: ${describeSize(received)}${total ? ` of ${describeSize(total)}` : ''}`;
}
