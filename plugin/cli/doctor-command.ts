import type {CAC} from 'cac';
import {describeCount} from '../../runtime/units.js';
import type {Check} from '../doctor/check.js';
import {printJson, takeOverProcess, type Flags} from './run-flags.js';

const [STATUS_WIDTH, NAME_WIDTH] = [7, 14];

export function addDoctorCommand(cli: CAC): void {
  cli
    .command('doctor', 'Check that this machine has what the project needs')
    .option('--offline', 'Check for offline use, and ask no host')
    .option('--json', 'Print JSON')
    .action(async (flags: Flags & {config?: string | number}) => {
      takeOverProcess(flags);
      if (flags.offline) process.env.BACKLOT_OFFLINE = '1';
      const {doctor} = await import('../doctor/doctor.js');
      const checks: Check[] = [];
      await doctor({config: flags.config?.toString()}, check => {
        checks.push(check);
        if (!flags.json) console.log(describe(check));
      });

      const countOf = (wanted: Check['status']): number =>
        checks.filter(({status}) => status === wanted).length;
      const failures = countOf('failed');
      if (flags.json) printJson({ok: !failures, checks});
      else
        console.log(
          `\n${describeCount(failures, 'failure')}, ${describeCount(countOf('warning'), 'warning')}.`,
        );
      if (failures) process.exitCode = 1;
    });
}

function describe(check: Check): string {
  const status = check.status === 'failed' ? 'FAILED' : check.status;
  const head = `${status.padEnd(STATUS_WIDTH)}  ${check.name.padEnd(NAME_WIDTH)}  `;
  const remedy = 'remedy' in check ? `\n${' '.repeat(head.length)}${check.remedy}` : '';
  return head + check.message + remedy;
}
