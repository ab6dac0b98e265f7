// Loads a config with the project's own Vite, to see which plugins it really has.
import {rmSync, writeFileSync} from 'node:fs';
import {createRequire} from 'node:module';
import {dirname, extname, join} from 'node:path';
import {pathToFileURL} from 'node:url';
import type * as Vite from 'vite';
import {inFolder} from '../workspace/working-directory.js';

/** Undefined if the project has no Vite, or the config does not load. */
export async function pluginNamesIn(path: string, folder: string): Promise<string[] | undefined> {
  try {
    // Ours may be in npx's cache, where there is no Vite.
    const manifest = createRequire(path).resolve('vite/package.json');
    const entry = pathToFileURL(join(dirname(manifest), 'dist/node/index.js'));
    const {loadConfigFromFile} = (await import(entry.href)) as typeof Vite;
    const environment = {command: 'serve', mode: 'development'} as const;
    return await inFolder(folder, async () => {
      const loaded = await loadConfigFromFile(environment, path, folder, 'silent');
      return namesOf(loaded!.config.plugins);
    });
  } catch {
    return undefined;
  }
}

/** The same for a text that is not saved yet. It is loaded from beside the config, so that its imports resolve. */
export async function pluginNamesOfText(
  text: string,
  configPath: string,
  folder: string,
): Promise<string[] | undefined> {
  const path = join(dirname(configPath), `.backlot-trial-${process.pid}${extname(configPath)}`);
  const remove = (): void => rmSync(path, {force: true});
  // A config may end the process.
  process.once('exit', remove);
  try {
    writeFileSync(path, text);
    return await pluginNamesIn(path, folder);
  } catch {
    return undefined;
  } finally {
    process.off('exit', remove);
    remove();
  }
}

async function namesOf(option: Vite.PluginOption): Promise<string[]> {
  const plugin = await option;
  if (Array.isArray(plugin)) return (await Promise.all(plugin.map(namesOf))).flat();
  return plugin ? [plugin.name] : [];
}
