// Fits one of the project's modules, as Vite serves it, for a bundle whose page watches its state.
import {bindingsOf, DEFAULT} from '../bundle/module-bindings.js';
import {traitsOf, type Trait} from '../bundle/module-traits.js';
import {sceneFilesUsedBy} from '../bundle/scene-exports.js';
import {withoutSceneList} from '../bundle/scene-list.js';
import {parseModule, type Node, type Syntax} from '../bundle/syntax.js';

export interface ServedModule {
  /** As `Bundle.modules` has it. */
  id: string;
  /** Where the page would have got it, from the server's root. */
  url: string;
  code: string;
}

/** No line of the code moves, so Vite's source map still holds. */
export function instrument(
  {id, url, code}: ServedModule,
  isPackage: (specifier: string) => boolean,
): {code: string; traits: Set<Trait>; codeWithoutScenes?: string; sceneFiles?: string[]} {
  // Data can be megabytes long, and does nothing.
  const isData = /\.json($|\?)/.test(id);
  const syntax = parseModule(isData ? 'export default {}' : code);
  const {written, made, changedImports, changesItself, called} = bindingsOf(syntax);
  const hasDefault = [...written, ...made].includes(DEFAULT);
  const name = JSON.stringify(id);
  return {
    traits: traitsOf(syntax, isPackage),
    codeWithoutScenes: withoutSceneList(syntax),
    sceneFiles: sceneFilesUsedBy(syntax),
    code: `backlotEnterModule(${name});${withOwnUrl(code, syntax, url)}
      ${hasDefault ? `;import ${DEFAULT} from ${JSON.stringify(url)}` : ''}
      ;backlotLeaveModule(${name}, () => ({
        written: [${written.join()}],
        made: [${made.join()}],
        changedImports: [${changedImports.join()}],
        changesItself: ${changesItself},
        called: [${called.join()}],
      }));`,
  };
}

/** `import.meta.url`, and an `import()` that is not literal, must start from the module and not from the bundle. */
function withOwnUrl(code: string, {visits, textOf}: Syntax, url: string): string {
  const ownUrl = `new URL(${JSON.stringify(url)}, location.href).href`;
  const edits = visits.flatMap(({node}) => {
    if (node.type === 'MemberExpression' && textOf(node) === 'import.meta.url')
      return {start: node.start, end: node.end, text: ownUrl};
    if ((node.callee as Node | undefined)?.type !== 'Import') return [];
    const [{type, start, end}] = node.arguments as [Node];
    if (type === 'StringLiteral') return [];
    return [
      {start, end: start, text: 'new URL('},
      {start: end, end, text: `, ${ownUrl}).href`},
    ];
  });
  return edits
    .sort((a, b) => b.start - a.start || b.end - a.end)
    .reduce((text, edit) => text.slice(0, edit.start) + edit.text + text.slice(edit.end), code);
}
