// The tab's "Translate missing" button.
import * as v from 'valibot';
import {backlotError} from '../../runtime/errors.js';
import type {MachineNeeds} from '../machine/machine.js';
import type {ProjectFiles} from '../machine/work.js';
import type {ServerLink} from '../server/link.js';
import type {Warn} from '../warn.js';

export function serveTabTranslate(
  needs: MachineNeeds & {warn: Warn},
  link: ServerLink,
  listFiles: () => ProjectFiles,
): void {
  let isBusy = false;
  link.handle('translate:missing', v.object({locale: v.string()}), async ({locale}) => {
    // A second click, or a second page, would pay for the same texts.
    if (isBusy) throw backlotError('ERR_INVALID_INPUT', 'A translation is under way. Wait for it.');
    isBusy = true;
    try {
      const {Machine} = await import('../machine/machine.js');
      const [report] = await new Machine(needs, listFiles(), needs).translate({locales: [locale]});
      for (const {key, problem} of report?.rejected ?? [])
        needs.warn(`"${key}" is left out of ${locale}. ${problem}`);
      return null;
    } finally {
      isBusy = false;
    }
  });
}
