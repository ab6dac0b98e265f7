// The code of the module that gives a page its narration.
import {relative} from 'node:path';
import {normalizePath, type ResolvedConfig} from 'vite';
import type {Narration} from '../../runtime/scene/narration.js';
import {isInside} from '../files/folders.js';
import {servesEditor, servesRender} from '../server/purpose.js';
import {runtimeImport, toExpression} from '../slots.js';

const FOR_EDITOR = `
  import {dubPlanner} from ${runtimeImport('editor/dubbing.js')};
  dubPlanner.load = () => import(${runtimeImport('render/timing/retime.js')});
  import.meta.hot.accept();`;

export function narrationModule(narration: Narration | undefined, config: ResolvedConfig): string {
  const imports = [`import {useNarration} from ${runtimeImport('scene/narration.js')};`];

  /** An expression. */
  function urlOf(path: string | undefined): string {
    if (!path || /^https?:/.test(path)) return JSON.stringify(path) ?? 'undefined';
    const {base, publicDir} = config;
    if (publicDir && isInside(publicDir, path)) {
      const steps = normalizePath(relative(publicDir, path)).split('/');
      return JSON.stringify(base + steps.map(encodeURIComponent).join('/'));
    }
    const name = `file${imports.length}`;
    imports.push(`import ${name} from ${JSON.stringify(`${normalizePath(path)}?url`)};`);
    return name;
  }

  function expressionOf({audio, dub, ...rest}: Narration): string {
    // A build shows the subtitles, and plays the project's own track.
    if (!servesEditor(config) && !servesRender(config)) return toExpression(rest);
    const dubbing =
      dub && `{timing: '${dub.timing}', actor: ${urlOf(dub.actor)}, bed: ${urlOf(dub.bed)}}`;
    return `{...${toExpression(rest)}, audio: ${urlOf(audio)}, dub: ${dubbing}}`;
  }

  const expression = narration && expressionOf(narration);
  return `${imports.join('\n')}
    ${servesEditor(config) ? FOR_EDITOR : ''}
    useNarration(${expression});`;
}
