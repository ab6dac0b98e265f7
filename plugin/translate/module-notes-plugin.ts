import type {Plugin} from 'vite';
import {runtimeImport, toExpression} from '../slots.js';
import type {Translated} from './transform-plugin.js';

/** Has each translated module of the editor say what it holds. Last, since by then JSON is a script too. */
export function moduleNotesPlugin({notes}: Translated): Plugin {
  return {
    name: 'backlot:module-notes',
    apply: 'serve',
    enforce: 'post',
    transform(code, id) {
      const texts = notes.get(id);
      if (!texts) return undefined;
      // First, since the module may format as it loads, and on its first line, to keep the map true.
      const note = `import {noteModule as backlotNoteModule} from ${runtimeImport('dev-server/translated-modules.js')};backlotNoteModule(${toExpression(texts)});`;
      return {code: note + code, map: null};
    },
  };
}
