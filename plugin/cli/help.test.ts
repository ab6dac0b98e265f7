import {readdirSync, readFileSync} from 'node:fs';
import type {CAC} from 'cac';
import {expect, test} from 'vitest';
import {runCli} from '../testing/process.js';
import {tempFolder} from '../testing/temp-folder.js';
import {createCli} from './help.js';

const declared = readdirSync('plugin/cli')
  .filter(name => /-commands?\.ts$/.test(name))
  .flatMap(name => [
    ...readFileSync(`plugin/cli/${name}`, 'utf8').matchAll(/\.command\(\s*'(\w+)/g),
  ])
  .map(([, name]) => name!);

test('--help has every command under a task, with an example', async () => {
  const {code, stdout} = await runCli(tempFolder(), '--help');
  const listed = [...stdout.matchAll(/^ {2}(\w+) +\S.*\n +\$ motion-backlot \1\b/gm)];
  expect(listed.map(([, name]) => name).sort()).toEqual(declared.toSorted());
  expect([code, stdout]).toEqual([0, expect.stringMatching(/\nMake videos:\n {2}render /)]);
});

test.each(declared)('%s --help has examples, whose flags exist', async name => {
  const {stdout} = await runCli(tempFolder(), name, '--help');
  const [options, examples = ''] = stdout.split('\nExamples:\n');
  expect(examples).toContain(`$ motion-backlot ${name}`);
  for (const flag of examples.match(/--[\w-]+/g) ?? []) expect(options).toContain(`  ${flag} `);
});

test('a command cannot be added without an example', () => {
  const addTwo = (cli: CAC) => ['one', 'two'].forEach(name => cli.command(name));
  expect(() => createCli({Count: [[addTwo, 'one']]})).toThrow('"two" has no example');
});
