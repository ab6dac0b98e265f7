// A message with tags. `Txt` lays each child out apart, so the pieces must stay the children that they were.
import type {MessageFormatElement} from '@formatjs/icu-messageformat-parser';
import {IntlMessageFormat} from 'intl-messageformat';
import {compileParts} from './message.js';
import {LONE_SPACE} from './tags.js';

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a string, a node or a list, as the message has it
type Tag = (content: any) => unknown;

export type RichValues = Record<
  string,
  Tag | object | string | number | bigint | boolean | null | undefined
>;

/** The parser's `TYPE`. */
const [LITERAL, ARGUMENT] = [0, 1];

/** intl-messageformat joins neighbouring strings, and leaves anything else alone. */
class Child {
  constructor(readonly value: unknown) {}
}

export function compileRichMessage(
  message: string,
  locale: string,
): (values: RichValues) => unknown[] {
  const elements = new IntlMessageFormat(message, locale).getAst();
  const [plain, tags, formatted] = [new Set<string>(), new Set<string>(), new Set<string>()];
  for (const element of elements.flatMap(withDescendants)) {
    if (!('value' in element)) continue;
    const type: number = element.type;
    if (type === LITERAL) {
      if (element.value === LONE_SPACE) Object.assign(element, {type: ARGUMENT});
    } else if (type === ARGUMENT) plain.add(element.value);
    else ('children' in element ? tags : formatted).add(element.value);
  }
  const fill = compileParts(elements, locale);

  function prepare(name: string, value: RichValues[string]): unknown {
    if (!tags.has(name) || typeof value !== 'function')
      return plain.has(name) && !formatted.has(name) ? new Child(value) : value;
    return (parts: unknown[]) =>
      new Child((value as Tag)(parts.length === 1 ? unwrap(parts[0]) : parts.map(unwrap)));
  }
  return values =>
    fill({
      ...Object.fromEntries(
        Object.entries(values).map(([name, value]) => [name, prepare(name, value)]),
      ),
      [LONE_SPACE]: new Child(' '),
    }).map(unwrap);
}

function unwrap(part: unknown): unknown {
  return part instanceof Child ? part.value : part;
}

function withDescendants(element: MessageFormatElement): MessageFormatElement[] {
  const branches = 'options' in element ? Object.values(element.options) : [];
  const inner = 'children' in element ? element.children : branches.flatMap(({value}) => value);
  return [element, ...inner.flatMap(withDescendants)];
}
