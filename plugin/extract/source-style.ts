// How a file is formatted, and the import of `format` in that style.
import type * as t from '@babel/types';
import {lineEndOf} from '../files/editable-file.js';
import type {Edit} from '../translate/source.js';
import type {Scope} from './flow/scope.js';
import {childrenOf} from './flow/types.js';
import type {Module} from './modules.js';

const I18N = 'motion-backlot/i18n';
const MUST_BE_FIRST = /@ts-nocheck|@jsx|^\/ *</;

type Script = Pick<Module, 'text' | 'syntax'>;

export interface SourceStyle {
  quote: string;
  /** Inside the braces of an object. */
  padding: string;
  semicolon: string;
}

export function styleOf(module: Module): SourceStyle {
  const imports = importsOf(module).map(({start, end}) => module.text.slice(start!, end!));
  const sample = imports.length ? imports.join('\n') : module.text;
  return {
    quote: /['"]/.exec(sample)?.[0] ?? "'",
    padding: /\{ \w/.test(sample) ? ' ' : '',
    semicolon: /;\s*$/m.test(sample) ? ';' : '',
  };
}

type Formatter = 'format' | 'formatRich';

/** Gives a name that means each function in all the scopes that call it, and the edits that import them. */
export function importFormatters(
  module: Module,
  callers: Record<Formatter, Scope[]>,
  style: SourceStyle,
): {names: Record<Formatter, string>; edits: Edit[]} {
  const specifiers = importsOf(module)
    .filter(({source, importKind}) => source.value === I18N && importKind !== 'type')
    .flatMap(({specifiers}) =>
      specifiers.filter(specifier => specifier.type === 'ImportSpecifier'),
    );
  const added: string[] = [];

  function nameFor(exported: Formatter): string {
    const scopes = callers[exported];
    if (!scopes.length) return exported;
    const present = specifiers.find(
      ({imported, local}) =>
        imported.type === 'Identifier' &&
        imported.name === exported &&
        scopes.every(scope => scope.find(local.name) === topOf(scope).find(local.name)),
    );
    if (present) return present.local.name;
    const taken = new Set(variablesIn(module.syntax.program));
    let name = taken.has(exported) ? `${exported}Message` : exported;
    for (let count = 2; taken.has(name); count++) name = `${exported}Message${count}`;
    added.push(name === exported ? name : `${exported} as ${name}`);
    return name;
  }

  const names = {format: nameFor('format'), formatRich: nameFor('formatRich')};
  if (!added.length) return {names, edits: []};
  const [at, text] = specifiers[0]
    ? [specifiers[0].start!, `${added.join(', ')}, `]
    : newImport(module, added.join(', '), style);
  return {names, edits: [{start: at, end: at, text}]};
}

function newImport(module: Module, names: string, style: SourceStyle): [at: number, text: string] {
  const {quote, padding, semicolon} = style;
  const line = `import {${padding}${names}${padding}} from ${quote}${I18N}${quote}${semicolon}`;
  const {body} = module.syntax.program;
  const leading = importsOf(module).filter((node, index) => body[index] === node);
  return addImportLine(module, line, leading);
}

/** After the last of the `leading` statements that imports a package. */
export function addImportLine(
  module: Script,
  line: string,
  leading: t.Statement[],
): [at: number, text: string] {
  const lineEnd = lineEndOf(module.text);
  const isRelative = (node: t.Statement): boolean =>
    node.type === 'ImportDeclaration' && node.source.value.startsWith('.');
  const last = leading.findLast(node => !isRelative(node)) ?? leading.at(-1);
  if (!last) return [afterHeader(module), line + lineEnd + lineEnd];
  const rest = /^[ \t]*(\/\/.*)?(?=[\r\n])/.exec(module.text.slice(last.end!));
  return rest ? [last.end! + rest[0].length, lineEnd + line] : [last.start!, line + lineEnd];
}

function importsOf({syntax}: Module): t.ImportDeclaration[] {
  return syntax.program.body.filter(node => node.type === 'ImportDeclaration');
}

function topOf(scope: Scope): Scope {
  return scope.parent ? topOf(scope.parent) : scope;
}

/** Every name but those of properties, as in `date.format`. */
function variablesIn(node: t.Node): string[] {
  if (node.type === 'Identifier') return [node.name];
  const property = 'property' in node && 'computed' in node && !node.computed && node.property;
  return childrenOf(node).flatMap(child => (child === property ? [] : variablesIn(child)));
}

/** Before the first statement and the comment that describes it. */
function afterHeader({syntax, text}: Script): number {
  let start = syntax.program.body[0]!.start!;
  for (const comment of (syntax.comments ?? []).filter(({end}) => end! <= start).reverse()) {
    const gap = text.slice(comment.end, start);
    if (MUST_BE_FIRST.test(comment.value) || !/^[ \t]*(\r\n?|\n)?[ \t]*$/.test(gap)) break;
    start = comment.start!;
  }
  return start;
}
