import type {Languages, NewUnit} from './units.js';
import {CHARACTER_TYPE} from './xliff-text.js';

// eslint-disable-next-line no-control-regex -- these are what XML forbids
const FORBIDDEN = /[\0-\x08\v\f\x0e-\x1f\uFFFE\uFFFF\p{Cs}]/gu;
const ESCAPES: Record<string, string> = {'&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;'};

/** How a file spells its elements. */
export interface Dialect {
  isVersion2: boolean;
  prefix: string;
}

/** Version 1.2, which every translators' tool opens. */
export function writeXliff(units: NewUnit[], {sourceLocale, locale}: Required<Languages>): string {
  const languages = `source-language="${attribute(sourceLocale)}" target-language="${attribute(locale)}"`;
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    '<xliff version="1.2" xmlns="urn:oasis:names:tc:xliff:document:1.2">',
    `  <file original="motion-backlot" datatype="plaintext" ${languages}>`,
    '    <body>',
    ...units
      .flatMap(unit => writeXliffUnit(unit, unit.key, {isVersion2: false, prefix: ''}))
      .map(line => `      ${line}`),
    '    </body>',
    '  </file>',
    '</xliff>',
    '',
  ].join('\n');
}

/** Lines that may be indented. A line break inside one belongs to a text. */
export function writeXliffUnit(unit: NewUnit, id: string, dialect: Dialect): string[] {
  const {key, text, source = text, comment, uses = []} = unit;
  const {isVersion2, prefix} = dialect;
  const leaf = (name: string, attributes: string, content: string): string =>
    `<${prefix}${name}${attributes}>${content}</${prefix}${name}>`;
  const block = (name: string, attributes: string, lines: string[]): string[] => [
    `<${prefix}${name}${attributes}>`,
    ...lines.map(line => `  ${line}`),
    `</${prefix}${name}>`,
  ];
  // An empty target gets no state: `new` would stay if the text is typed in a plain editor.
  const state = text ? ' state="translated"' : '';
  const origin = unit.isMachine ? ' state-qualifier="leveraged-mt"' : '';
  const names = ` id="${attribute(id)}" ${isVersion2 ? 'name' : 'resname'}="${attribute(key)}" xml:space="preserve"`;
  const texts = [
    leaf('source', '', writeXliffText(source, dialect)),
    leaf('target', isVersion2 ? '' : state + origin, writeXliffText(text, dialect)),
  ];
  const notes = comment
    ? [leaf('note', isVersion2 ? '' : ' from="developer"', plain(comment))]
    : [];
  if (isVersion2) {
    const head = comment ? block('notes', '', notes) : [];
    return block('unit', names, [...head, ...block('segment', state, texts)]);
  }
  const places = uses.flatMap(({file, line}) =>
    block('context-group', ' purpose="location"', [
      leaf('context', ' context-type="sourcefile"', plain(file)),
      leaf('context', ' context-type="linenumber"', String(line)),
    ]),
  );
  return block('trans-unit', names, [...texts, ...notes, ...places]);
}

export function writeXliffText(text: string, {isVersion2, prefix}: Dialect): string {
  let count = 0;
  return escape(text, /[&<>\r]/g).replace(FORBIDDEN, char => {
    const hex = char.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0');
    return isVersion2
      ? `<${prefix}cp hex="${hex}"/>`
      : `<${prefix}x id="${++count}" ctype="${CHARACTER_TYPE}${hex}"/>`;
  });
}

function plain(text: string): string {
  return escape(text.replace(FORBIDDEN, ' '), /[&<>]/g);
}

function attribute(text: string): string {
  return escape(text.replace(FORBIDDEN, ' '), /[&<>"\t\n\r]/g);
}

function escape(text: string, signs: RegExp): string {
  return text.replace(signs, char => ESCAPES[char] ?? `&#${char.charCodeAt(0)};`);
}
