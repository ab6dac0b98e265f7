/** @jsxImportSource preact */
import {Group} from '@motion-canvas/ui';
import type {JSX} from 'preact';
import {useState} from 'preact/hooks';
import {messageOf} from '../errors.js';
import type {Link} from '../link/link.js';
import {Button, Label} from './controls.js';

export function TranslateButton({link, locale}: {link: Link; locale: string}): JSX.Element {
  const [isBusy, setBusy] = useState(false);
  const [failure, setFailure] = useState<string>();

  function translate(): void {
    setBusy(true);
    setFailure(undefined);
    link
      .call('translate:missing', {locale})
      .catch((error: unknown) => setFailure(messageOf(error)))
      .finally(() => setBusy(false));
  }

  return (
    <>
      <Group>
        <Label>texts</Label>
        <Button disabled={isBusy} onClick={translate}>
          {isBusy ? 'Translating…' : 'Translate missing'}
        </Button>
      </Group>
      {failure && <p className="backlot-failure">{failure}</p>}
    </>
  );
}
