// Programs that tests need. They come from Debian or conda-forge, who build them from source.
import {spawnSync} from 'node:child_process';
import {existsSync, mkdirSync, readdirSync} from 'node:fs';
import {delimiter, join} from 'node:path';
import {fail, ROOT, succeeds} from './exec.js';

const CONDA_FOLDERS = join(ROOT, 'node_modules/.cache/programs');

/** @type {Record<string, {debian?: string, conda?: string, probe: string}>} */
export const PROGRAMS = {
  ffmpeg: {debian: 'ffmpeg', conda: 'ffmpeg', probe: '-version'},
  'redis-server': {debian: 'redis-server', conda: 'redis-server', probe: '--version'},
  // Debian's is too old to serve S3.
  rclone: {conda: 'rclone', probe: 'serve s3 --help'},
  // A translator. conda-forge has none.
  apertium: {debian: 'apertium-eng-spa', probe: 'eng-spa /dev/null'},
};

/** The versions of Node that the slow tests run the packed package on. */
export const NODE_VERSIONS = [20, 22, 24];

/**
 * The folder that has `bin/node` of this version, installed first if need be. It stays off the PATH.
 * @param {number} version
 * @returns {string}
 */
export function ensureNode(version) {
  const folder = join(CONDA_FOLDERS, `node-${version}`);
  const isThere = () => spawnSync(join(folder, 'bin/node'), ['--version']).status === 0;
  if (isThere() || (installWithConda(folder, `nodejs=${version}`) && isThere())) return folder;
  return fail(`Could not install Node ${version} from conda-forge. Install micromamba.`);
}

/**
 * Puts a program on this process's PATH, installed first if the machine has none.
 * @param {string} name
 * @returns {void}
 */
export function ensureProgram(name) {
  const {debian, conda, probe} = PROGRAMS[name] ?? fail(`There is no program "${name}".`);
  const folder = join(CONDA_FOLDERS, name);
  process.env.PATH = join(folder, 'bin') + delimiter + process.env.PATH;
  const isThere = () => spawnSync(name, probe.split(' ')).status === 0;
  if (isThere() || (debian && installWithApt(debian) && isThere())) return;
  if (conda && installWithConda(folder, conda) && isThere()) return;
  const packages = [debian && `Debian's "${debian}"`, conda && `conda-forge's "${conda}"`].filter(
    Boolean,
  );
  fail(`This needs ${name} on the PATH. Install ${packages.join(' or ')}.`);
}

/**
 * The folder of Debian's recordings of people who read aloud, installed first if need be.
 * @returns {string}
 */
export function ensureHumanSpeech() {
  const [name, data] = ['pocketsphinx-testdata', '/usr/share/pocketsphinx/test/data'];
  const folder = join(CONDA_FOLDERS, name);
  const find = () => [data, join(folder, data)].find(path => existsSync(join(path, 'librivox')));
  if (!find() && !installWithApt(name)) {
    // Without root, the package can still be fetched and unpacked.
    mkdirSync(folder, {recursive: true});
    spawnSync('apt-get', ['download', name], {cwd: folder, stdio: 'inherit'});
    const archive = readdirSync(folder).find(file => file.endsWith('.deb'));
    if (archive) succeeds('dpkg-deb', ['--extract', join(folder, archive), folder]);
  }
  return find() ?? fail(`This needs Debian's "${name}". Install it, or unpack it into ${folder}.`);
}

/**
 * @param {string} folder
 * @param {string} name
 * @returns {boolean}
 */
function installWithConda(folder, name) {
  const create = ['create', '--yes', '--quiet', '--prefix', folder, '--channel', 'conda-forge'];
  return succeeds('micromamba', [...create, name]);
}

/**
 * @param {string} name
 * @returns {boolean}
 */
export function installWithApt(name) {
  return (
    process.getuid?.() === 0 &&
    succeeds('apt-get', ['update']) &&
    succeeds('apt-get', ['install', '--yes', '--no-install-recommends', name])
  );
}
