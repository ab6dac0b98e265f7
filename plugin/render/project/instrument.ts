// Fits one of the project's modules, as Vite serves it, for a bundle.
import type * as Babel from '@babel/parser';
import {lazy} from '../../lazy.js';

const babel = lazy<typeof Babel>('@babel/parser');

export interface ServedModule {
  /** As `Bundle.modules` has it. */
  name: string;
  /** Where the page would have got it, from the server's root. */
  url: string;
  code: string;
}

interface SyntaxNode {
  type?: string;
  start: number;
  end: number;
  callee?: SyntaxNode;
  arguments?: SyntaxNode[];
}

/**
 * The page is told which module is loading, so that each has its own `Math.random`. No line of the
 * code moves, so Vite's source map still holds.
 */
export function instrument({name, url, code}: ServedModule): string {
  const mayNeedUrl = /import\.meta\.url|import\s*\(/.test(code) && !/\.json($|\?)/.test(name);
  return `globalThis.backlotLoading = ${JSON.stringify(name)};${mayNeedUrl ? withOwnUrl(code, url) : code}
    ;globalThis.backlotLoading = undefined;`;
}

/** `import.meta.url`, and an `import()` that is not literal, must start from the module and not from the bundle. */
function withOwnUrl(code: string, url: string): string {
  const ownUrl = `new URL(${JSON.stringify(url)}, location.href).href`;
  const {program} = babel().parse(code, {sourceType: 'module', attachComment: false});
  const nodes = [program as SyntaxNode];
  for (const node of nodes)
    for (const child of Object.values(node).flat() as (SyntaxNode | null)[])
      if (child?.type) nodes.push(child);

  const edits = nodes.flatMap(node => {
    if (node.type === 'MemberExpression' && code.slice(node.start, node.end) === 'import.meta.url')
      return {start: node.start, end: node.end, text: ownUrl};
    if (node.callee?.type !== 'Import') return [];
    const {type, start, end} = node.arguments![0]!;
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
