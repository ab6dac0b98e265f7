import {expect, test} from 'vitest';
import {fontPlaces} from './font-places.js';

test("macOS's fonts include those that it downloads, but not their catalogue", () => {
  const assets = '/System/Library/AssetsV2';
  const folders: Record<string, string[]> = {
    [assets]: ['com_apple_MobileAsset_Font7', 'com_apple_MobileAsset_DictionaryServices'],
    [`${assets}/com_apple_MobileAsset_Font7`]: ['34f2.asset', 'com_apple_MobileAsset_Font7.xml'],
    [`${assets}/com_apple_MobileAsset_DictionaryServices`]: ['99aa.asset'],
  };
  const places = fontPlaces(
    {platform: 'darwin', env: {}, home: '/Users/a'},
    folder => folders[folder] ?? [],
  );
  expect(places.map(([, path]) => path)).toEqual([
    '/Library/Fonts',
    '/System/Library/Fonts',
    '/Network/Library/Fonts',
    `${assets}/com_apple_MobileAsset_Font7/34f2.asset/AssetData`,
    '/Users/a/Library/Fonts',
  ]);
});

test("Windows has the system's fonts and the user's, under labels without the user's name", () => {
  const env = {WINDIR: 'D:\\Win', LOCALAPPDATA: 'C:\\Users\\a\\AppData\\Local'};
  expect(fontPlaces({platform: 'win32', env, home: 'C:\\Users\\a'}, () => [])).toEqual([
    ['%WINDIR%/Fonts', 'D:\\Win\\Fonts'],
    ['%LOCALAPPDATA%/Fonts', 'C:\\Users\\a\\AppData\\Local\\Microsoft\\Windows\\Fonts'],
  ]);
});

test("Linux follows fontconfig to the user's XDG folders", () => {
  const env = {XDG_DATA_HOME: '/data', FONTCONFIG_FILE: '/own.conf'};
  const places = fontPlaces({platform: 'linux', env, home: '/home/a'}, () => []);
  expect(Object.fromEntries(places)).toMatchObject({
    '/usr/share/fonts': '/usr/share/fonts',
    '~/.local/share/fonts': '/data/fonts',
    '~/.config/fontconfig': '/home/a/.config/fontconfig',
    $FONTCONFIG_FILE: '/own.conf',
  });
});
