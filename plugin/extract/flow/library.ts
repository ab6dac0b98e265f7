// What the exports of Motion Canvas and of this package, and JavaScript's globals, do with text.
import type * as t from '@babel/types';
import {Cell, union, type Call, type Value} from './cell.js';
import {giveList, givePairs} from './lists.js';
import {makeNodeClass, makeSignal, show} from './nodes.js';
import {
  argument,
  argumentsFrom,
  callBack,
  copyFields,
  drawnFrom,
  lose,
  makeObject,
  makeOutside,
  read,
  sourceOf,
  textsIn,
  use,
  write,
} from './operations.js';
import type {Program} from './scope.js';

type Behaviour = (call: Call, program: Program) => unknown;

const LONGEST_PATH = 3;
const TEXT_CLASS = /^(2d\.Txt(\.[bi]|Leaf)?|scene\.FitTxt(\.[bi])?)$/;
const NODE_CLASS = /^(2d\.[A-Z]\w*|scene\.Subtitles)$/;

const keysOf = (): Cell => new Cell(PROPERTY_NAME);
export const PROPERTY_NAME = makeOutside(
  'This shows the name of a property. Give it a text of its own.',
);

const FUNCTIONS: [RegExp, Behaviour][] = [
  [/^scene\.(say|speak)$/, say],
  [/^scene\.chapter$/, (call, program) => show(program, argument(call, 0), call.site)],
  [/^i18n\.format$/, format],
  [/^i18n\.formatRich$/, formatRich],
  [
    /^core\.create(Signal|Computed|Ref)$/,
    call => call.result.add(makeSignal(union(argument(call, 0), typed(call)))),
  ],
  [/^core\.createRefArray$/, createRefArray],
  [/^core\.createRefMap$/, createRefMap],
  [/^core\.makeRefs$/, call => call.result.add(makeObject())],
  [/^core\.makeRef$/, makeRef],
  [/^core\.unwrap$/, call => makeSignal(argument(call, 0)).call!({...call, args: []})],
  [/^core\.(textLerp|deepLerp|capitalize)$/, call => union(...call.args).into(call.result)],
  [/^core\.useLogger$/, call => call.result.add(LOGGER)],
  [/^(core\.(debug|isReactive)|global\.(console\.\w+|Array\.isArray|Boolean))$/, () => {}],
  [/^2d\.withDefaults$/, withDefaults],
  [
    /^2d\.is$/,
    call => argument(call, 0).each(({instance}) => instance && call.result.add({instance})),
  ],
  [/^global\.String$/, call => textsIn(argument(call, 0)).into(call.result)],
  [
    /^global\.(Object\.(freeze|seal)|structuredClone|Promise\.resolve)$/,
    call => argument(call, 0).into(call.result),
  ],
  [/^global\.Object\.keys$/, call => giveList(call, keysOf())],
  [/^global\.Object\.values$/, call => giveList(call, read(argument(call, 0)))],
  [/^global\.Object\.entries$/, call => givePairs(call, keysOf(), read(argument(call, 0)))],
  [/^global\.Object\.assign$/, assign],
  [/^global\.Array\.from$/, arrayFrom],
  // These take names, such as that of a time event or a locale, and give none of them back.
  [
    /^(core\.|2d\.[a-z]|scene\.|global\.(Intl\.|Date|Math\.|Number|parse(Int|Float)|fetch))/,
    call =>
      argumentsFrom(call, 0).forEach(cell => lose(cell, call.site, `passed to ${calleeOf(call)}`)),
  ],
];

const LOGGER: Value = {get: (_, result) => result.add(LOGGER), call: () => {}};

/** Gives the value at a path such as `2d.Txt` or `global.Object.values`. */
export function makeLibrary(program: Program): (path: string) => Value {
  const values = new Map<string, Value>();
  function at(path: string): Value {
    if (!values.has(path)) {
      const hasMembers = path.split('.').length < LONGEST_PATH;
      values.set(path, {
        ...behaviourOf(path, program),
        get: (name, result) => name && hasMembers && result.add(at(`${path}.${name}`)),
      });
    }
    return values.get(path)!;
  }
  return at;
}

/** How a message names the function or the component of a call. */
export function calleeOf({site: {module, node}}: Call): string {
  if (node.type === 'JSXElement') return `<${sourceOf({module, node: node.openingElement.name})}>`;
  const callee = 'callee' in node ? node.callee : 'tag' in node ? node.tag : node;
  return `${/[\w$]*$/.exec(sourceOf({module, node: callee}))![0] || 'a function'}()`;
}

function behaviourOf(path: string, program: Program): Value {
  if (TEXT_CLASS.test(path)) return makeNodeClass(program, 'text');
  if (NODE_CLASS.test(path))
    return makeNodeClass(program, /Code|Latex/i.test(path) ? 'code' : 'other');
  const behaviour = FUNCTIONS.find(([paths]) => paths.test(path))?.[1];
  return behaviour ? {call: call => void behaviour(call, program)} : {};
}

function typed(call: Call): Cell {
  return call.typed ?? new Cell();
}

function say(call: Call, program: Program): void {
  show(program, argument(call, 0), call.site, true);
  show(program, read(argument(call, 1), 'caption'), call.site);
  use(read(argument(call, 1), 'voice'), call.site, 'the name of a voice');
}

function format(call: Call, program: Program): void {
  textsIn(argument(call, 0)).into(call.result);
  argument(call, 0).each(({text}) => {
    if (!text) return;
    const choices = [...program.messageOf(text).matchAll(/\{\s*(\w+)\s*,/g)].map(
      ([, name]) => name,
    );
    argument(call, 1).each(({fields}) =>
      fields?.each((name, value) => {
        if (choices.includes(name)) use(value, call.site, 'the choice of a select');
        else textsIn(value).into(call.result);
      }),
    );
  });
}

function formatRich(call: Call, program: Program): void {
  format(call, program);
  callBack(read(argument(call, 1)), [textsIn(argument(call, 0))], call);
}

function createRefArray(call: Call): void {
  const list = giveList({...call, result: new Cell()}, typed(call));
  call.result.add({...list, call: inner => list.set(undefined, argument(inner, 0))});
}

function createRefMap(call: Call): void {
  const all = union(typed(call));
  const references = new Map<string | undefined, Value>([
    [undefined, makeSignal(all)],
    ['mapRefs', {call: inner => void giveList(inner, callBack(argument(inner, 0), [all], inner))}],
  ]);
  call.result.add({
    get(name, result) {
      if (!references.has(name)) {
        const content = union(typed(call));
        content.into(all);
        references.set(name, makeSignal(content));
      }
      result.add(references.get(name)!);
    },
  });
}

function makeRef(call: Call): void {
  const key = (call.site.node as Partial<t.CallExpression>).arguments?.[1];
  const name = key?.type === 'StringLiteral' ? key.value : undefined;
  use(argument(call, 1), call.site, 'used as a key');
  call.result.add({call: inner => write(argument(call, 0), name, argument(inner, 0))});
}

function withDefaults(call: Call): void {
  callBack(argument(call, 0), [argument(call, 1)], call);
  argument(call, 0).into(call.result);
}

function assign(call: Call): void {
  argument(call, 0).into(call.result);
  argument(call, 0).each(target => copyFields(union(...argumentsFrom(call, 1)), target));
}

function arrayFrom(call: Call): void {
  const items = read(argument(call, 0));
  giveList(call, call.args[1] ? callBack(call.args[1], [items], call) : items);
}

/** An unknown function may give back a text or an item that it is given. Objects are taken for options. */
export function passThrough(call: Call, inputs: Cell[]): void {
  for (const cell of inputs) textsIn(drawnFrom(cell)).into(call.result);
}
