// The formatting that captions and Markdown may hold. Other angle brackets are the user's text.
import {parseFragment, type DefaultTreeAdapterTypes} from 'parse5';

const TAG =
  /<rt>.*?<\/rt>|<\/?(?:[ibusvcp]|em|strong|font|lang|ruby|span|div|mark|sub|sup)(?:[.\s][^<>]*)?>|\{\\[^{}]*\}|\{\/?[ibu]\}/gi;

export function withoutMarkup(text: string): string {
  const plain = text.replace(/<br\s*\/?>|\\[Nh](?![a-z])/g, ' ').replace(TAG, '');
  return plain.replace(/&#?\w+;/g, entity => {
    const [node] = parseFragment(entity).childNodes as DefaultTreeAdapterTypes.TextNode[];
    return node?.value ?? entity;
  });
}
