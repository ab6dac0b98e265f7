import {createRequire} from 'node:module';
import {expect, test} from 'vitest';
import {linkPackage} from '../plugin/testing/build.js';
import {run} from '../plugin/testing/process.js';
import {tempFolder} from '../plugin/testing/temp-folder.js';

test('storage, memoize and required are typed for a strict project', async () => {
  const cwd = tempFolder({
    'tsconfig.json': JSON.stringify({
      compilerOptions: {
        strict: true,
        noEmit: true,
        target: 'ES2020',
        moduleResolution: 'node',
        types: [],
      },
    }),
    'main.ts': `
      import 'motion-backlot/required';
      import {requiredArgument} from 'motion-backlot/required';
      import easyMemo, {memoize} from 'motion-backlot/memoize';
      import {CachedStorage, LocalStorage, MemoryStorage, type Storage} from 'motion-backlot/storage';

      function speak(text: string = required, voice = required, rate: number = requiredArgument('rate')) {}
      speak('a', 'b', 1);

      const first = memoize(<T,>(items: T[]) => items[0]);
      const word: string = first(['a']);
      const sum: number = easyMemo((a: number, b: number) => a + b, [])(1, 2);
      // @ts-expect-error
      memoize((n: number) => n, {key: n => n.toFixed()}).has('1');

      type Values = {volume: number};
      const all: Storage<Values>[] = [new MemoryStorage(), new CachedStorage({storage: new LocalStorage<Values>(), flushDelay: 1})];
      const volume: number | null = all[0].get('volume');
      // @ts-expect-error
      all[0].set('volume', 'loud');
      // @ts-expect-error
      all[0].get('colour');
      new MemoryStorage().set('anything', {goes: true});`,
  });
  linkPackage(cwd);
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  expect(await run(process.execPath, [tsc], {cwd})).toMatchObject({code: 0, stdout: ''});
});
