import {expect, test} from 'vitest';
import {portableFrom} from './portable.js';

test.each([
  ['c:/work (2)/film', 'C:/work (2)/film'],
  ['C:/work/film', 'c:/Work/film'],
  ['/work (2)/film', '/work (2)/film'],
])('a project at %s loses its place where Vite spells it %s', (root, spelt) => {
  const {nameOf, textOf} = portableFrom(root);
  expect(nameOf(`${spelt}/src/Intro.tsx?scene`)).toBe('src/Intro.tsx?scene');
  expect(nameOf(spelt.replace('film', 'shared/a.ts'))).toBe('../shared/a.ts');
  expect(textOf(`import "${spelt}/src/Intro.tsx"`)).toBe('import "<root>/src/Intro.tsx"');
});

test('letter case counts in a path that has no drive', () => {
  const {nameOf, textOf} = portableFrom('/work/film');
  expect(nameOf('/work/Film/a.ts')).toBe('../Film/a.ts');
  expect(textOf('"/work/Film/a.ts"')).not.toContain('<root>');
});
