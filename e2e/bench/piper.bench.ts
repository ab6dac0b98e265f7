import {piper} from '../../dist/plugin/speech/providers/piper/piper.js';
import {test} from '../support/fixtures.js';
import {linkRuntime} from '../support/model-runtime.js';
import {createProject} from '../support/project.js';
import {race, report, timed} from './measure.js';

const text = 'Every good idea deserves an address. Pick a name, and it is yours within a minute.';

test('Piper against real time', async ({own}) => {
  const project = own(createProject());
  linkRuntime(project);
  process.env.BACKLOT_MODELS = process.env.BACKLOT_TEST_MODELS;
  const voice = piper({root: project.root, fetcher: undefined!, options: {cache: {offline: true}}});
  const {speed} = await race(5, {
    async speed() {
      let bytes = 0;
      const milliseconds = await timed(
        async () => (bytes = (await voice.record({text, locale: 'en', speed: 1})).audio.length),
      );
      return bytes / 44.1 / milliseconds;
    },
  });
  report('Piper', speed, '× real time', 'over 1');
});
