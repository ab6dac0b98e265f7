import {readFileSync} from 'node:fs';
import {expect, test} from 'vitest';
import {buildProject} from '../../plugin/testing/build.js';
import {built, runScript} from '../../plugin/testing/process.js';
import {tempFolder} from '../../plugin/testing/temp-folder.js';

test('throws an Error whose stack starts at the function, also after a second import', async () => {
  const {stdout} = await runScript(`
    const {requiredArgument} = await import(${built('runtime/required/index.js')});
    await import(${built('runtime/required/index.js')} + '?again');
    function speak(text = required, voice = requiredArgument('voice')) { return [text, voice]; }
    const failure = (...args) => { try { speak(...args); } catch (e) { return [e instanceof Error, ...e.stack.split('\\n', 2)]; } };
    console.log(JSON.stringify([failure(), failure('hi'), speak(null, 0), Object.keys(globalThis).includes('required')]));`);
  const atSpeak = expect.stringMatching(/^ +at speak /);
  expect(JSON.parse(stdout)).toEqual([
    [true, expect.stringContaining('Missing required parameter.'), atSpeak],
    [true, expect.stringContaining('Missing required parameter "voice"'), atSpeak],
    [null, 0],
    false,
  ]);
});

test('survives tree-shaking', async () => {
  const {code} = await buildProject({
    'main.ts': `import 'motion-backlot/required'; export const a = 1;`,
  });
  expect(code).toContain('Missing required parameter');
});

test('every other entry point imports in Node, and none defines the global', async () => {
  const names = Object.keys(JSON.parse(readFileSync('package.json', 'utf8')).exports)
    // `scene` needs Motion Canvas, which only a bundler can load.
    .filter(name => !/required|package\.json|client|scene/.test(name))
    .map(name => `motion-backlot${name.slice(1)}`);
  const BACKLOT_PRICES = tempFolder({
    'unified-create-prices.csv': 'tld,currency,amount\ncom,USD,1',
    'exchange-rates.json': '[]',
  });
  const script = `for (const name of ${JSON.stringify(names)}) await import(name); console.log('required' in globalThis ? 'defined' : 'absent');`;
  expect(await runScript(script, {env: {...process.env, BACKLOT_PRICES}})).toMatchObject({
    code: 0,
    stdout: 'absent\n',
  });
});
