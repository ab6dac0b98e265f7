import {load} from 'js-yaml';
import {existsSync, readFileSync, rmSync} from 'node:fs';
import {createServer} from 'node:http';
import type {AddressInfo} from 'node:net';
import {once} from 'node:events';
import {join} from 'node:path';
import type {TranslateReport} from '../../plugin/machine/types.js';
import {modelHub} from '../../plugin/testing/model-hub.js';
import {APERTIUM_CONFIG} from '../support/apertium.js';
import {cli} from '../support/cli.js';
import {expect, test} from '../support/fixtures.js';
import {linkRuntime} from '../support/model-runtime.js';
import {CHECKOUT, createProject, type Project} from '../support/project.js';

const TOY_MODEL = join(CHECKOUT, 'e2e/toy-marian');

function textsOf(project: Project, locale: string): unknown {
  return load(readFileSync(project.path(`locales/${locale}.yaml`), 'utf8'));
}

function configWith(model: string): Record<string, string> {
  return {
    'vite.config.ts': `import {backlot} from 'motion-backlot/vite';
      export default {plugins: [backlot({proxy: {allow: ['127.0.0.1']}, translator: {provider: 'local', ${model}}})]};`,
  };
}

test('Apertium translates a dictionary through the command', async ({own}) => {
  const project = own(
    createProject({
      'vite.config.ts': APERTIUM_CONFIG,
      'locales/en.yaml': `house: The house is red.
greeting: Hello, {name}!
dogs: '{count, plural, one {I have # dog} other {I have # dogs}}'
# do not translate
brand: Green Apple
own: The cat
`,
      'locales/es.yaml': 'own: El minino\n',
    }),
  );
  const translate = async () =>
    JSON.parse((await cli(project, 'translate --locale es --json')).stdout) as TranslateReport[];
  expect(await translate()).toMatchObject([{translated: 3, atFirstTry: 3, rejected: []}]);
  expect(textsOf(project, 'es')).toEqual({
    own: 'El minino',
    house: 'La casa es roja.',
    greeting: 'Hola, {name}!',
    dogs: '{count, plural, one {Tengo # perro} other {Tengo # perros}}',
  });
  expect(await translate()).toMatchObject([{keys: [], translated: 0}]);
});

test('a local model is downloaded once, and then works offline or from a folder', async ({own}) => {
  const hub = modelHub(name => {
    const file = /^Xenova\/opus-mt-en-(?:de|es)\/(.+)/.exec(name)?.[1];
    return file && existsSync(join(TOY_MODEL, file))
      ? readFileSync(join(TOY_MODEL, file))
      : undefined;
  });
  const server = createServer(hub.listener).listen(0, '127.0.0.1');
  own({remove: () => void server.close()});
  await once(server, 'listening');
  const project = own(
    createProject({
      ...configWith(''),
      'locales/en.yaml': `greeting: Hello {a} and {b}. Hello.
files: '{count, plural, one {one file} other {# files}}'
`,
    }),
  );
  const env = {
    HF_ENDPOINT: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    BACKLOT_MODELS: project.path('models'),
  };
  const translate = (flags: string, code = 0) => cli(project, `translate ${flags}`, {code, env});
  const refusal = async (flags: string) => (await translate(flags, 1)).stderr;
  const german = {
    greeting: 'Hallo {a} und {b}. Hallo.',
    files: '{count, plural, one {eins Datei} other {# Dateien}}',
  };

  expect(await refusal('--locale de')).toContain('npm install -D onnxruntime-node');
  linkRuntime(project);
  await translate('--locale de');
  expect(textsOf(project, 'de')).toEqual(german);
  expect(await refusal('--locale ko')).toMatch(
    /opus-mt-en-ko cannot translate en to ko: Hugging Face has no such model.*translator\.model/,
  );

  rmSync(project.path('locales/de.yaml'));
  await translate('--locale de --offline');
  expect(textsOf(project, 'de')).toEqual(german);

  project.write(configWith(`model: ${JSON.stringify(TOY_MODEL)}`));
  await translate('--locale es');
  expect(textsOf(project, 'es')).toMatchObject({greeting: 'Hola {a} y {b}. Hola.'});
  expect(await refusal('--locale fr')).toContain('it was made for other languages');
  expect(hub.downloads).toHaveLength(5);
});
