import {createHash} from 'node:crypto';
import {readFileSync} from 'node:fs';
import {createServer} from 'node:http';
import {createContext} from '../../dist/plugin/context.js';
import {resolveOptions} from '../../dist/plugin/options.js';
import {stageAudio} from '../../dist/plugin/speech/recording.js';
import {listen} from '../../playground/demo-host/listen.js';
import {elevenlabsService, openEndedWav, tone} from '../../plugin/testing/speech-services.js';
import {cli, films, render} from '../support/cli.js';
import {expect, test} from '../support/fixtures.js';
import {createProject} from '../support/project.js';

const hashOf = (value: unknown) => createHash('sha256').update(JSON.stringify(value)).digest('hex');

test('a line that ElevenLabs recorded with no language is locked and played, with no request', async ({
  own,
}) => {
  const service = elevenlabsService();
  const host = `127.0.0.1:${own(await listen(createServer(service.listener), 0)).port}`;
  const speech = {
    provider: 'elevenlabs',
    model: 'eleven_v3',
    baseUrl: `http://${host}`,
    voices: {default: 'v'},
  };
  const film = {
    scenes: [`yield* say('Hello');`],
    imports: `import {say} from 'motion-backlot/scene';`,
  };
  const project = own(createProject(films({film}, {speech, proxy: {allow: [host]}})));
  const id = hashOf([
    'speech',
    hashOf(['elevenlabs', '127.0.0.1', 'eleven_v3', {}]),
    'v',
    1,
    '',
    'Hello',
  ]);
  const {assets, store} = createContext(project.root, resolveOptions(), () => {});
  await assets.put(
    {id, key: `speech-${id.slice(0, 24)}`, legacyKey: '', source: 'speech:"Hello"'},
    await stageAudio(store, openEndedWav(tone(2), 96_000), 'old'),
    {type: 'audio/wav'},
  );

  await cli(project, 'sync --prune');
  expect(JSON.parse(readFileSync(project.path('backlot.lock.json'), 'utf8')).entries).toMatchObject(
    [{id}],
  );
  const [report] = await render(project, '--frozen --strict');
  expect(report!.frames).toBeGreaterThanOrEqual(20);
  expect(service.requests).toEqual([]);
});
