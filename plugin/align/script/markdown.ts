// The paragraphs of a Markdown script that are read aloud.
import {Lexer, type MarkedToken, type Token} from 'marked';
import type {Warn} from '../../warn.js';
import {withoutMarkup} from './markup.js';

const FRONT_MATTER = /^\s*---[ \t]*\n[\w-]+:[^]*?\n---[ \t]*(\n|$)/;
const COMMENT = /<!--[^]*?(-->|$)/g;

/** As plain text, with an empty line between paragraphs. */
export function spokenMarkdown(source: string, name: string, warn: Warn): string {
  function textOf(tokens: Token[]): string {
    return (tokens as MarkedToken[])
      .map(token => {
        switch (token.type) {
          case 'paragraph':
          case 'blockquote':
          case 'list_item':
            return `\n\n${textOf(token.tokens)}\n\n`;
          case 'list':
            return textOf(token.items);
          case 'text':
            return token.tokens ? textOf(token.tokens) : withoutMarkup(token.text);
          case 'em':
          case 'strong':
          case 'link':
            return textOf(token.tokens);
          case 'codespan':
          case 'escape':
            return token.text;
          case 'html':
            return withoutMarkup(token.text) + (token.block ? '\n\n' : '');
          case 'br':
            return '\n';
          case 'code':
            // Only a fence says "code". An indented paragraph is still a paragraph.
            return token.codeBlockStyle === 'indented' ? `\n\n${token.text}\n\n` : '';
          case 'table':
            warn(`${name} has a table, which is left out. Write what is spoken as paragraphs.`);
            return '';
          default:
            return '';
        }
      })
      .join('');
  }
  return textOf(Lexer.lex(source.replace(FRONT_MATTER, '').replace(COMMENT, '')));
}
