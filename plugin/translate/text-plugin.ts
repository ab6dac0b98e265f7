// Repairs `Txt`, and gives it the rules of the locale in the projects that have a locale with rules of its own.
import {resolve} from 'node:path';
import type {Plugin, ResolvedConfig} from 'vite';
import {isSceneImport} from '../../runtime/motion-canvas/vite-plugin.js';
import {CANVAS_COMMONS, hostIn} from '../host.js';
import {isInstalled} from '../installed.js';
import {servesRender} from '../server/purpose.js';
import {runtimeImport} from '../slots.js';
import {textLocaleOf} from './locale-tags.js';
import type {TranslateNeeds} from './transform-plugin.js';

export function textPlugin(getNeeds: () => TranslateNeeds): Plugin {
  let config: ResolvedConfig;
  let isPatched = false;
  /** What was added to each scene's module. */
  const added = new Map<string, string>();

  function addition(): string {
    const {dictionaries, root} = getNeeds();
    const locale = textLocaleOf(dictionaries.locale);
    // Its locales share segments, so their code is the same, and its page is told the locale.
    const isRender = servesRender(config);
    // A page of the editor keeps the patch, and must hear when the locale no longer needs it.
    const isNeeded = isRender
      ? locale || dictionaries.locales.some(textLocaleOf)
      : locale || isPatched;
    const {name, packages} = hostIn(config);
    if (!isInstalled(packages.nodes, root)) return '';
    // Vite pre-bundles a package only once a file outside node_modules has asked for it.
    const request = config.command === 'serve' && !isRender ? `\nimport '${packages.nodes}';` : '';
    const forFork =
      name === CANVAS_COMMONS.name
        ? `\nimport {inheritDirection as backlotInheritDirection} from ${runtimeImport('motion-canvas/fork-direction.js')};
          backlotInheritDirection();`
        : '';
    const repairs = `${request}${forFork}
      import {repairText as backlotRepairText} from ${runtimeImport('motion-canvas/text-repairs.js')};
      backlotRepairText();`;
    if (!isNeeded) return repairs;
    isPatched = true;
    return `${repairs}
      import * as backlotText from ${runtimeImport('motion-canvas/text.js')};
      backlotText.patchText();
      ${isRender ? '' : `backlotText.useTextLocale(${JSON.stringify(locale)});`}`;
  }

  return {
    name: 'backlot:text',
    configResolved: resolved => void (config = resolved),

    transform(code, id) {
      if (!isSceneImport(id)) return undefined;
      const more = addition();
      added.set(id, more);
      return more ? {code: code + more, map: null} : undefined;
    },

    // After the locale's own plugin, which has the dictionaries read again.
    handleHotUpdate({file, modules, server}) {
      if (!added.size || !getNeeds().dictionaries.dependOn(resolve(file))) return undefined;
      const current = addition();
      const stale = [...added].flatMap(([id, code]) =>
        code === current ? [] : (server.moduleGraph.getModuleById(id) ?? []),
      );
      return [...modules, ...stale];
    },
  };
}
