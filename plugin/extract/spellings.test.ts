// A link stands for any second spelling of a path, such as another letter case on Windows and macOS.
import {symlinkSync} from 'node:fs';
import {join} from 'node:path';
import {expect, test} from 'vitest';
import {extractable} from '../testing/extraction.js';
import {planExtraction} from './extract.js';

const FILES = {
  'src/words.ts': `export const title = 'Hello there';`,
  'src/scene.tsx': `import {Txt} from '@motion-canvas/2d';
    import {title} from './words';
    export default <Txt text={title} />;`,
};

test.each([
  ['Vite spells an import otherwise', 'alias', 'src'],
  ['the user spells a chosen path otherwise', 'src', 'alias'],
])('a text is followed across files when %s', async (_, resolved, typed) => {
  const {root, dictionaries} = extractable(FILES);
  symlinkSync(join(root, 'src'), join(root, 'alias'), 'junction');
  const {texts} = await planExtraction({
    dictionaries: dictionaries(),
    resolver: async () => join(root, resolved, 'words.ts'),
    sources: Object.keys(FILES).map(name => join(root, name)),
    chosen: [join(root, typed, 'words.ts')],
  });
  expect(texts).toMatchObject([{file: 'src/words.ts', text: 'Hello there'}]);
});
