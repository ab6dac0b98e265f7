// The text of an XLIFF source or target, with its inline tags turned back into what they stand for.
import {childrenOf, decodeEntities, type XmlElement} from '../../files/xml-tree.js';

/** XLIFF 1.2 has no tag for a character that XML forbids, so this `ctype` names its code. */
export const CHARACTER_TYPE = 'x-char-';

export interface InlineText {
  text: string;
  /** A tag that stands for something which the file does not say. */
  unknownTag?: string;
}

export function textOf(element: XmlElement, unit: XmlElement): InlineText {
  const [originalData] = childrenOf(unit, 'originalData');
  let unknownTag: string | undefined;

  const contentOf = ({children}: XmlElement): string =>
    children.map(child => (typeof child === 'string' ? child : inline(child))).join('');

  function data(reference: string | undefined): string | undefined {
    const found = childrenOf(originalData).find(({attributes}) => attributes.id === reference);
    return found && contentOf(found);
  }

  /** These tags hold the original's own code. memoQ puts a tag of its own there, or `{}` for formatting. */
  function code(tag: XmlElement): string {
    const content = contentOf(tag);
    if (!/^<\/?(mq:|(x|g|bx|ex) id=)|^<\/g>$|^\{\}$/.test(content)) return content;
    const value = /\s(?:val|equiv-text)="([^"]*)"/.exec(content)?.[1];
    if (value === undefined && tag.name === 'ph') unknownTag ??= '<ph>';
    return decodeEntities(value ?? '');
  }

  function inline(tag: XmlElement): string {
    const {name, attributes} = tag;
    const {ctype = '', equiv = attributes['equiv-text'], dataRef} = attributes;
    switch (name) {
      case 'mrk':
        // Trados keeps what was deleted while changes were tracked.
        return attributes.mtype === 'x-sdl-deleted' ? '' : contentOf(tag);
      case 'pc':
        return (
          (data(attributes.dataRefStart) ?? '') +
          contentOf(tag) +
          (data(attributes.dataRefEnd) ?? '')
        );
      case 'bx':
      case 'ex':
      case 'sc':
      case 'ec':
        return data(dataRef) ?? equiv ?? '';
      case 'bpt':
      case 'ept':
      case 'it':
        return code(tag);
      case 'cp':
      case 'ph':
      case 'x': {
        const hex = attributes.hex ?? ctype.split(CHARACTER_TYPE)[1];
        const text = characterOf(hex) ?? (contentOf(tag) ? code(tag) : (data(dataRef) ?? equiv));
        if (text !== undefined) return text;
        if (ctype === 'lb' || attributes.subType === 'xlf:lb') return '\n';
        unknownTag ??= `<${name}>`;
        return '';
      }
      default:
        return contentOf(tag);
    }
  }

  const text = contentOf(element);
  return {text: element.keepsSpace ? text : withoutIndentation(text), unknownTag};
}

function characterOf(hex = ''): string | undefined {
  const code = Number(`0x${hex}`);
  return code <= 0x10ffff ? String.fromCodePoint(code) : undefined;
}

/** Many tools write a real line break with no `xml:space`, so only an indented one is layout. */
function withoutIndentation(text: string): string {
  if (!/\n[ \t]/.test(text)) return text;
  return text.replace(/[ \t\n]+/g, (space, at: number) => {
    if (!space.includes('\n')) return space;
    if (at === 0 || at + space.length === text.length) return '';
    return space.endsWith('\n') ? space : ' ';
  });
}
