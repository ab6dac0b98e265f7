import {readFileSync} from 'node:fs';
import {cli} from '../support/cli.js';
import {expect, test} from '../support/fixtures.js';
import {createProject} from '../support/project.js';
import {report, timed} from './measure.js';

const KEYS = 2000;
const LOCALES = 'de,es,fr,it,pt,nl,sv,da,fi,pl,cs,ro,hu,tr,el,ru,uk,ja,ko,zh';

test('translate with an engine that answers at once', async ({own}) => {
  const entry = (n: number) =>
    `${n % 20 ? '' : `group${n}:\n`}  key${n}: The text of entry ${n}, for {name}.\n`;
  const project = own(
    createProject({
      'locales/en.yaml': Array.from({length: KEYS}, (_, n) => entry(n)).join(''),
      'vite.config.ts': `import {writeFileSync} from 'node:fs';
        import {backlot} from 'motion-backlot/vite';
        let requests = 0;
        process.on('exit', () => writeFileSync('requests.txt', String(requests)));
        const provider = ({to, texts}) => (requests++, texts.map(({text}) => text.replace('The', to)));
        export default {plugins: [backlot({translator: {provider}})]};`,
    }),
  );
  const floor = await timed(() => cli(project, `translate --locale ${LOCALES} --estimate`));
  const first = await timed(() => cli(project, `translate --locale ${LOCALES}`));
  const requests = Number(readFileSync(project.path('requests.txt'), 'utf8'));
  const second = await timed(() => cli(project, 'translate'));
  expect(readFileSync(project.path('requests.txt'), 'utf8')).toBe('0');
  report('2,000 keys into 20 locales', first / 1000, ' s', 'under 10 s, and 25 texts a request', {
    'times --estimate': first / floor,
    'texts a request': (KEYS * 20) / requests,
    'second run, s': second / 1000,
  });
});
