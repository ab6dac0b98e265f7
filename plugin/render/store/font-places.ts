// Where each system keeps its fonts, and the files that configure them.
import {posix, win32} from 'node:path';
import type {System} from '../../browser/find-browser.js';

/** The label is the same for every user, so that machines that are set up alike agree. */
type Place = [label: string, path: string];

const FONTCONFIG_FOLDERS = ['/etc/fonts', '/usr/share/fonts', '/usr/local/share/fonts'];
const MAC_FOLDERS = ['/Library/Fonts', '/System/Library/Fonts', '/Network/Library/Fonts'];
/** macOS downloads some fonts on first use, such as most Chinese ones, into a folder here. */
const MAC_ASSETS = '/System/Library/AssetsV2';

/** `list` gives the names in a folder. A place need not exist. */
export function fontPlaces(system: System, list: (folder: string) => string[]): Place[] {
  if (system.platform === 'win32') return windowsPlaces(system);
  return system.platform === 'darwin' ? macPlaces(system, list) : fontconfigPlaces(system);
}

function windowsPlaces({env}: System): Place[] {
  const under = (variable: string, folder: string): Place[] =>
    env[variable] ? [[`%${variable}%/Fonts`, win32.join(env[variable], folder)]] : [];
  return [...under('WINDIR', 'Fonts'), ...under('LOCALAPPDATA', 'Microsoft/Windows/Fonts')];
}

function macPlaces({home}: System, list: (folder: string) => string[]): Place[] {
  // The catalogue beside the fonts is left out, since it changes by itself.
  const downloaded = list(MAC_ASSETS)
    .filter(name => /^com_apple_MobileAsset_Font\d*$/.test(name))
    .map(name => `${MAC_ASSETS}/${name}`)
    .flatMap(folder => list(folder).map(name => `${folder}/${name}`))
    .filter(path => path.endsWith('.asset'))
    .map(path => `${path}/AssetData`)
    .sort();
  return [
    ...[...MAC_FOLDERS, ...downloaded].map((path): Place => [path, path]),
    ['~/Library/Fonts', posix.join(home, 'Library/Fonts')],
  ];
}

function fontconfigPlaces({env, home}: System): Place[] {
  const data = env.XDG_DATA_HOME || posix.join(home, '.local/share');
  const config = env.XDG_CONFIG_HOME || posix.join(home, '.config');
  return [
    ...FONTCONFIG_FOLDERS.map((path): Place => [path, path]),
    ['~/.fonts', posix.join(home, '.fonts')],
    ['~/.local/share/fonts', posix.join(data, 'fonts')],
    ['~/.config/fontconfig', posix.join(config, 'fontconfig')],
    ...['FONTCONFIG_FILE', 'FONTCONFIG_PATH'].flatMap((name): Place[] =>
      env[name] ? [[`$${name}`, env[name]]] : [],
    ),
  ];
}
