// Compiles plugin/ and runtime/ into dist/, unless dist/ is newer than every source file.
import {execFileSync} from 'node:child_process';
import {chmodSync, existsSync, readdirSync, rmSync, statSync, writeFileSync} from 'node:fs';
import {createRequire} from 'node:module';
import {join} from 'node:path';

process.chdir(join(import.meta.dirname, '..'));

const STAMP = 'node_modules/.backlot-built';
const sources = ['plugin', 'runtime']
  .flatMap(folder =>
    readdirSync(folder, {recursive: true, encoding: 'utf8'}).map(file => join(folder, file)),
  )
  .concat('plugin', 'runtime', 'tsconfig.build.json');
const builtAt = existsSync('dist') && existsSync(STAMP) ? statSync(STAMP).mtimeMs : 0;

if (sources.some(file => statSync(file).mtimeMs >= builtAt)) {
  rmSync(STAMP, {force: true});
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], {stdio: 'inherit'});
  // Pruned rather than emptied first, since a running dev server may be reading it.
  for (const file of readdirSync('dist', {recursive: true, encoding: 'utf8'})) {
    const source = file.replace(/\.(c?)js$/, '.$1ts').replace(/\.d(\.c?ts)$/, '$1');
    if (!existsSync(source)) rmSync(join('dist', file), {recursive: true, force: true});
  }
  chmodSync('dist/plugin/cli/main.js', 0o755);
  writeFileSync(STAMP, '');
}
