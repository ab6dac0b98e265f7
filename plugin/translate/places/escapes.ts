// How to write any text so that a language reads it back as that text.
import {backlotError} from '../../../runtime/errors.js';

export type Escape = (text: string) => string;

export const asPlainText: Escape = text => text;

/**
 * For JSON and for every kind of JavaScript string. It leaves nothing that HTML or XML would act
 * on either, so it also serves inside `<script>` and event attributes.
 */
export const forString: Escape = text =>
  text.replace(
    /[\p{Cc}\p{Cs}\\"'`$&<>{}\u2028\u2029\uFFFE\uFFFF]/gu,
    char => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );

/** A tag such as `String.raw` sees escapes as they are written, so the text goes in as a value. */
export const forTaggedTemplate: Escape = text => `\${"${forString(text)}"}`;

/** JSX trims and folds white space, but not when it is written as entities. */
export const forJsx: Escape = text =>
  text.replace(/[\p{Cc}\p{Cs}"'&<>{}]|[^\S ]|^ | $/gu, toEntity);

export function forMarkup(isXml: boolean, isUnquoted = false): Escape {
  const special = isUnquoted ? /["'&<>\t\n\f\r `=]/g : /["'&<>\t\n\r]/g;
  return text => checkWritable(text, isXml).replace(special, toEntity);
}

export const forCharacterData: Escape = text => `]]>${forMarkup(true)(text)}<![CDATA[`;

export const forCssString: Escape = text =>
  checkWritable(text, false).replace(
    /[\p{Cc}\\"'&<>]/gu,
    char => `\\${char.charCodeAt(0).toString(16)} `,
  );

function toEntity(char: string): string {
  return `&#${char.charCodeAt(0)};`;
}

function checkWritable(text: string, isXml: boolean): string {
  const forbidden = isXml ? /[^\t\n\r -\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/u : /[\0\p{Cs}]/u;
  const code = forbidden.exec(text)?.[0].charCodeAt(0).toString(16).toUpperCase();
  if (code === undefined) return text;
  throw backlotError(
    'ERR_NOT_TEXT',
    `The translation holds U+${code.padStart(4, '0')}, which this kind of file cannot. Remove it from the dictionary.`,
  );
}
