// Adds `backlot()` to the text of a Vite config, in the config's own style. It only ever inserts.
import type * as t from '@babel/types';
import {addImportLine} from '../extract/source-style.js';
import {CANVAS_COMMONS, MOTION_CANVAS} from '../host.js';
import {applyEdits, type Edit} from '../translate/source.js';
import type {ConfigSyntax} from './config-syntax.js';
import {appendItem, insert, type Span} from './list-edit.js';

const HOST_PLUGINS = [MOTION_CANVAS, CANVAS_COMMONS].map(({packages}) => packages.vitePlugin);
const HOST_PLUGIN = new RegExp(`^(${HOST_PLUGINS.join('|')})(/|$)`);
const OUR_PLUGIN = /^motion-backlot(\/vite(-plugin)?)?$/;
const LOADS_ONLY = /^(const|let|var|import)\s[^=]+=\s*\(?\s*(require|await\s+import)\s*\(/;

export interface PluginLines {
  /** Absent if the config has it already. */
  importLine?: string;
  call: string;
}

export function namesHostPlugin(config: ConfigSyntax): boolean {
  return config.specifiersOf(HOST_PLUGIN).length > 0;
}

export function callsOurPlugin(config: ConfigSyntax): boolean {
  return config.callsOf(config.specifiersOf(OUR_PLUGIN)).length > 0;
}

/** Without a config, the lines are for an ES module. */
export function pluginLines(config: ConfigSyntax | undefined, hasMarkers: boolean): PluginLines {
  const {quote, padding, semicolon, isCommonJs} = styleOf(config);
  const braced = (inner: string): string => `{${padding}${inner}${padding}}`;
  const options = `cache: ${braced('capture: true')}${hasMarkers ? '' : ', translate: false'}`;
  const imported = config && importedName(config);
  if (imported) return {call: `${imported}(${braced(options)})`};

  let name = 'backlot';
  for (let count = 1; config?.usesOf(name).length; count++)
    name = `backlotPlugin${count > 1 ? count : ''}`;
  const binding = braced(name === 'backlot' ? name : `backlot${isCommonJs ? ':' : ' as'} ${name}`);
  const source = `${quote}motion-backlot/vite${quote}`;
  const statement = isCommonJs
    ? `const ${binding} = require(${source})`
    : `import ${binding} from ${source}`;
  return {importLine: statement + semicolon, call: `${name}(${braced(options)})`};
}

/** Puts the call last in each list that has the host's plugin. Undefined if some such list is not found. */
export function addPlugin(
  config: ConfigSyntax,
  {importLine, call}: PluginLines,
): string | undefined {
  const hostCalls = config.callsOf(config.specifiersOf(HOST_PLUGIN));
  const lists = hostCalls.map(hostCall => config.listsOf(hostCall));
  if (!lists.length || lists.some(({length}) => !length)) return undefined;

  const edits = [...new Set(lists.flat())].flatMap(list => addTo(config, list, call));
  if (importLine) {
    const [at, text] = addImportLine(config, importLine, leadingImports(config, hostCalls[0]!));
    edits.push(insert(at, text));
  }
  return applyEdits(
    config.text,
    edits.sort((a, b) => a.start - b.start),
  );
}

function addTo(config: ConfigSyntax, list: t.Node, call: string): Edit[] {
  const isPush = list.type === 'CallExpression' && !isHostCall(config, list);
  const items = list.type === 'ArrayExpression' ? list.elements : isPush && list.arguments;
  if (!items) return [insert(list.start!, '['), insert(list.end!, `, ${call}]`)];
  const spans = items.filter(Boolean) as Span[];
  const comments = config.syntax.comments as Span[];
  return appendItem(config.text, {...(list as Span), items: spans}, call, comments);
}

function isHostCall(config: ConfigSyntax, node: t.CallExpression): boolean {
  return config.callsOf(config.specifiersOf(HOST_PLUGIN)).includes(node);
}

/** A `require` has to come before its use. */
function leadingImports(config: ConfigSyntax, firstUse: t.Node): t.Statement[] {
  const {body} = config.syntax.program;
  const isImport = (node: t.Statement): boolean =>
    node.type === 'ImportDeclaration' ||
    (LOADS_ONLY.test(config.textOf(node)) && node.end! < firstUse.start!);
  const firstOther = body.findIndex(node => !isImport(node));
  return body.slice(0, firstOther < 0 ? undefined : firstOther);
}

function importedName({syntax}: ConfigSyntax): string | undefined {
  const isPlugin = (specifier: t.ImportDeclaration['specifiers'][number]): boolean =>
    specifier.type === 'ImportDefaultSpecifier' ||
    (specifier.type === 'ImportSpecifier' &&
      (specifier.imported as t.Identifier).name === 'backlot');
  return syntax.program.body
    .filter(node => node.type === 'ImportDeclaration')
    .filter(({source}) => source.value.startsWith('motion-backlot/vite'))
    .flatMap(({specifiers}) => specifiers)
    .find(isPlugin)?.local.name;
}

interface Style {
  quote: string;
  padding: string;
  semicolon: string;
  isCommonJs: boolean;
}

function styleOf(config?: ConfigSyntax): Style {
  if (!config) return {quote: "'", padding: '', semicolon: ';', isCommonJs: false};
  const {body} = config.syntax.program;
  const textsOf = (nodes: t.Node[], types: RegExp): string[] =>
    nodes.filter(({type}) => types.test(type)).map(node => config.textOf(node));
  const [string] = textsOf(config.nodes, /^StringLiteral$/);
  const braces = textsOf(config.nodes, /^(ImportDeclaration|Object(Pattern|Expression))$/)
    .map(text => /\{( ?)[\w.'"]/.exec(text)?.[1])
    .find(padding => padding !== undefined);
  const [statement = ';'] = textsOf(body, /^(Import|Variable|TSImport|Expression|ExportDefault)/);
  const isModule = body.some(
    node =>
      node.type.startsWith('Export') ||
      (node.type === 'ImportDeclaration' && node.importKind !== 'type'),
  );
  return {
    quote: string?.[0] ?? "'",
    padding: braces ?? '',
    semicolon: statement.endsWith(';') ? ';' : '',
    isCommonJs: !isModule && body.length > 0,
  };
}
