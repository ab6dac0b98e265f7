// Compiles plugin/ and runtime/ into dist/, unless dist/ is newer than every source file.
import {execFileSync} from 'node:child_process';
import {
  chmodSync,
  copyFileSync,
  existsSync,
  readdirSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import {createRequire} from 'node:module';
import {dirname, join} from 'node:path';
import {buildSync} from 'esbuild';
import {copyEditorFonts} from './editor-fonts.js';
import {typeForEitherHost} from './host-types.js';

process.chdir(join(import.meta.dirname, '..'));

const STAMP = 'node_modules/.backlot-built';
const sources = ['plugin', 'runtime']
  .flatMap(folder =>
    readdirSync(folder, {recursive: true, encoding: 'utf8'}).map(file => join(folder, file)),
  )
  .concat('plugin', 'runtime', 'tsconfig.build.json', 'package-lock.json');
const builtAt = existsSync('dist') && existsSync(STAMP) ? statSync(STAMP).mtimeMs : 0;

if (sources.some(file => statSync(file).mtimeMs >= builtAt)) {
  rmSync(STAMP, {force: true});
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  execFileSync(process.execPath, [tsc, '-p', 'tsconfig.build.json'], {stdio: 'inherit'});
  // Pruned rather than emptied first, since a running dev server may be reading it.
  for (const file of readdirSync('dist', {recursive: true, encoding: 'utf8'})) {
    const source = file.replace(/\.(c?)js$/, '.$1ts').replace(/\.d(\.c?ts)$/, '$1');
    if (!existsSync(source) && !existsSync(`${source}x`))
      rmSync(join('dist', file), {recursive: true, force: true});
  }
  typeForEitherHost('dist/runtime');
  bundleVendorModules();
  // Imported late: it is slow to load, and most calls have nothing to build.
  await (
    await import('./wasm.js')
  ).assemble('runtime/render/encode/yuv.wat', 'dist/runtime/vendor/yuv-wasm.js');
  copyEditorFonts('dist/runtime/vendor/fonts');
  chmodSync('dist/plugin/cli/main.js', 0o755);
  writeFileSync(STAMP, '');
}

function bundleVendorModules() {
  for (const folder of ['plugin', 'runtime']) {
    const outdir = `dist/${folder}/vendor`;
    const platform = folder === 'plugin' ? 'node' : 'browser';
    const entryPoints = readdirSync(`${folder}/vendor`)
      .filter(name => /(?<!\.d)\.ts$/.test(name))
      .map(name => `${folder}/vendor/${name}`);
    buildSync({
      entryPoints,
      outdir,
      platform,
      bundle: true,
      minify: true,
      format: 'esm',
      legalComments: 'eof',
    });
    // The AAC and MP3 encoders have the same licence.
    copyFileSync('node_modules/mediabunny/LICENSE', `${outdir}/LICENSE-mediabunny`);
  }
  copyFileSync('node_modules/@stablelib/sha256/LICENSE', 'dist/runtime/vendor/LICENSE-hashes');
  copyFileSync('node_modules/gifenc/LICENSE.md', 'dist/runtime/vendor/LICENSE-gifenc');
  for (const file of [
    'linebreak/LICENSE',
    'unicode-trie/LICENSE',
    'fflate/LICENSE',
    'get-east-asian-width/license',
  ])
    copyFileSync(`node_modules/${file}`, `dist/runtime/vendor/LICENSE-${dirname(file)}`);
  copyFileSync('plugin/vendor/LICENSE-cldr', 'dist/plugin/vendor/LICENSE-cldr');
  copyFileSync('runtime/vendor/LICENSE-ffmpeg', 'dist/runtime/vendor/LICENSE-ffmpeg');
}
