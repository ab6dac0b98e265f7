import type * as Parse5 from 'parse5';
import {lazy} from '../../lazy.js';
import {applyMasks, type Marker} from '../markers.js';
import {forCharacterData, forMarkup, forString} from './escapes.js';
import {placeIn, startingIn, type Placed, type Span} from './place.js';
import {placeInScript} from './script.js';
import {placeInStyle} from './style.js';

type Node = Parse5.DefaultTreeAdapterTypes.Node;
type Element = Parse5.DefaultTreeAdapterTypes.Element;

const parse5 = lazy<typeof Parse5>('parse5');

/** Places markers in HTML or XML, with the scripts and styles inside it. Comments are left out. */
export function placeInMarkup(source: string, markers: Marker[], isXml: boolean): Placed[] {
  const masked = applyMasks(source, markers, ({start, end}) => '_'.repeat(end - start));
  const placed: Placed[][] = [];
  const inText = new Set(markers);

  function claim(span: Span, place: (inside: Marker[]) => Placed[]): void {
    const inside = startingIn(markers, span).filter(marker => inText.delete(marker));
    if (inside.length) placed.push(place(inside));
  }

  function claimScript(span: Span): void {
    const code = source
      .slice(span.start, span.end)
      .replace(/<!\[CDATA\[|\]\]>/g, text => ' '.repeat(text.length));
    // Entities hide the quotes of an event handler from the parser.
    const unquoted = code.replace(/&(quot|#34|apos|#39);/g, entity =>
      (/quot|34/.test(entity) ? '"' : "'").padEnd(entity.length),
    );
    claim(span, inside => placeInScript(unquoted, inside, 'js', span.start));
  }

  function claimAttributes({sourceCodeLocation}: Element): void {
    for (const [name, {startOffset, endOffset}] of Object.entries(
      sourceCodeLocation?.attrs ?? {},
    )) {
      const [lead = '', quote = ''] =
        /^[^=]*=\s*(["']?)/.exec(masked.slice(startOffset, endOffset)) ?? [];
      const span = {start: startOffset + lead.length, end: endOffset - quote.length};
      if (name.startsWith('on')) claimScript(span);
      else if (name === 'style') claim(span, inside => placeInStyle(source, inside, span));
      else claim(span, inside => placeIn(inside, span, forMarkup(isXml, !quote)));
    }
  }

  function claimContent({tagName, attrs, sourceCodeLocation: location}: Element): void {
    if (!location?.startTag) return;
    const span = {
      start: location.startTag.endOffset,
      end: location.endTag?.startOffset ?? location.endOffset,
    };
    const type = attrs.find(({name}) => name === 'type')?.value ?? '';
    if (tagName === 'style') claim(span, inside => placeInStyle(source, inside, span));
    if (tagName !== 'script') return;
    if (/json|importmap/i.test(type)) claim(span, inside => placeIn(inside, span, forString));
    else if (/^$|module|script$/i.test(type)) claimScript(span);
  }

  const pending: Node[] = [
    parse5().parse(masked, {sourceCodeLocationInfo: true, scriptingEnabled: false}),
  ];
  for (let node; (node = pending.pop());) {
    if ('tagName' in node) {
      claimAttributes(node);
      claimContent(node);
    } else if (node.nodeName === '#comment' && node.sourceCodeLocation) {
      const {startOffset: start, endOffset: end} = node.sourceCodeLocation;
      // Outside <svg>, an HTML parser takes character data for a comment.
      if (masked.startsWith('<!--', start)) claim({start, end}, () => []);
    }
    if (node.nodeName === 'template' && 'content' in node) pending.push(node.content as Node);
    if ('childNodes' in node) for (const child of node.childNodes) pending.push(child);
  }
  for (const {index: start, 0: section} of isXml ? masked.matchAll(/<!\[CDATA\[.*?\]\]>/gs) : []) {
    const span = {start, end: start + section.length};
    claim(span, inside => placeIn(inside, span, forCharacterData));
  }
  const escape = forMarkup(isXml);
  return [...placed.flat(), ...[...inText].map(marker => ({marker, escape}))];
}
