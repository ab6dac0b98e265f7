// Has the published declarations take their types from whichever host a project has installed.
import {mkdirSync, readdirSync, readFileSync, writeFileSync} from 'node:fs';
import {dirname, join, relative} from 'node:path';

const HOST_IMPORT = /(['"])@motion-canvas\/(core|2d)\1/g;

/** @param {string} folder Holds the declarations, as tsc has written them. */
export function typeForEitherHost(folder) {
  const shims = join(folder, 'host-types');
  for (const file of readdirSync(folder, {recursive: true, encoding: 'utf8'})) {
    if (!file.endsWith('.d.ts')) continue;
    const path = join(folder, file);
    const way = relative(dirname(path), shims)
      .replaceAll('\\', '/')
      .replace(/^(?!\.)/, './');
    const text = readFileSync(path, 'utf8');
    if (text.match(HOST_IMPORT)) writeFileSync(path, text.replace(HOST_IMPORT, `'${way}/$2.js'`));
  }
  mkdirSync(shims, {recursive: true});
  for (const name of ['core', '2d']) {
    // A package that is not there adds no exports. Of two that are, the first counts.
    const lines = ['@motion-canvas', '@canvas-commons'].map(
      scope => `// @ts-ignore A project has one of the two.\nexport * from '${scope}/${name}';\n`,
    );
    writeFileSync(join(shims, `${name}.d.ts`), lines.join(''));
  }
}
