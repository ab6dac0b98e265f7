import type * as Jsonc from 'jsonc-parser';
import {lazy} from '../lazy.js';
import {DEEPEST_NESTING, TOO_DEEP, type FailAt, type Tree} from './tree.js';

const jsonc = lazy<typeof Jsonc>('jsonc-parser');

/** Comments and trailing commas are allowed. Undefined for an empty file. */
export function parseJsonTree(source: string, failAt: FailAt): Tree | undefined {
  const root: Tree = {offset: 0, children: []};
  const open = [root];
  let property: {key: string; offset: number} | undefined;

  function add(value: Tree): Tree {
    const siblings = open.at(-1)!.children!;
    siblings.push({
      key: property?.key ?? String(siblings.length),
      offset: property?.offset ?? value.offset,
      value,
    });
    property = undefined;
    return value;
  }

  function begin(offset: number): void {
    if (open.push(add({offset, children: []})) > DEEPEST_NESTING + 1)
      throw failAt(offset, TOO_DEEP);
  }

  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: begin,
    onArrayBegin: begin,
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onObjectProperty: (key, offset) => void (property = {key, offset}),
    onLiteralValue(value: unknown, offset, length) {
      const text = typeof value === 'string' ? value : source.slice(offset, offset + length);
      add({offset, text: value === null ? undefined : text});
    },
    onError(code, offset) {
      const problem = jsonc()
        .printParseErrorCode(code)
        .replace(/\B[A-Z]/g, ' $&')
        .toLowerCase();
      throw failAt(offset, `This is not valid JSON (${problem}). Mend the syntax.`);
    },
  };
  jsonc().visit(source, visitor, {allowTrailingComma: true, allowEmptyContent: true});
  return root.children![0]?.value;
}
