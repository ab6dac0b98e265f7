import type * as Parse5 from 'parse5';
import {lazy} from '../../lazy.js';
import {applyMasks, type Marker} from '../markers.js';
import {forCharacterData, forMarkup, type Escape} from './escapes.js';
import {IN_STRING, placeIn, startingIn, type Placed, type Span} from './place.js';
import {placeInScript} from './script.js';
import {placeInStyle} from './style.js';

type Node = Parse5.DefaultTreeAdapterTypes.Node;
type Element = Parse5.DefaultTreeAdapterTypes.Element;

const parse5 = lazy<typeof Parse5>('parse5');

const EVENT_HANDLER = /^on[a-z]{3,}$/;
const LEGACY_XML = /^\s*<\?xml[^>]*encoding\s*=\s*["'](?!utf)/i;
const OPERATORS: Record<string, string> = {'&amp;': '&', '&lt;': '<', '&gt;': '>'};

/** Places markers in HTML or XML, with the scripts and styles inside it. Comments are left out. */
export function placeInMarkup(source: string, markers: Marker[], isXml: boolean): Placed[] {
  const masked = applyMasks(source, markers, ({start, end}) => '_'.repeat(end - start));
  const placed: Placed[][] = [];
  const inText = new Set(markers);
  // Drawing programs declare Latin-1, under which UTF-8 would be misread.
  const inEncoding = (escape: Escape): Escape =>
    LEGACY_XML.test(source)
      ? text => escape(text).replace(/\P{ASCII}/gu, char => `&#${char.codePointAt(0)};`)
      : escape;

  function claim(span: Span, place: (inside: Marker[]) => Placed[]): void {
    const inside = startingIn(markers, span).filter(marker => inText.delete(marker));
    if (inside.length) placed.push(place(inside));
  }

  function claimScript(span: Span, hasEntities: boolean, wrap = (escape: Escape) => escape): void {
    claim(span, inside => {
      const written = source.slice(span.start, span.end);
      const code = written.replace(/<!\[CDATA\[|\]\]>/g, text => ' '.repeat(text.length));
      const decoded = hasEntities && code === written ? decodeOperators(decodeQuotes(code)) : code;
      return placeInScript(decoded, inside, 'js', span.start).map(found => ({
        ...found,
        escape: wrap(found.escape),
      }));
    });
  }

  function claimAttributes({sourceCodeLocation}: Element): void {
    for (const [name, {startOffset, endOffset}] of Object.entries(
      sourceCodeLocation?.attrs ?? {},
    )) {
      const [lead = '', quote = ''] =
        /^[^=]*=\s*(["']?)/.exec(masked.slice(startOffset, endOffset)) ?? [];
      const span = {start: startOffset + lead.length, end: endOffset - quote.length};
      const escape = forMarkup(isXml, !quote);
      if (EVENT_HANDLER.test(name)) claimScript(span, true);
      else if (/^javascript:/i.test(masked.slice(span.start, span.end)) && name.endsWith('href'))
        claimScript(span, true, inner => text => inner(text).replaceAll('%', '%25'));
      else if (name === 'style')
        claim(span, inside => placeInStyle(decodeQuotes(source), inside, span));
      // The value is a page of its own, so it is decoded twice.
      else if (name === 'srcdoc')
        claim(span, inside => placeIn(inside, span, {escape: text => escape(escape(text))}));
      else claim(span, inside => placeIn(inside, span, {escape: inEncoding(escape)}));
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
    if (/json|importmap/i.test(type)) claim(span, inside => placeIn(inside, span, IN_STRING));
    else if (/^$|module|script$/i.test(type)) claimScript(span, isXml);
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
    claim(span, inside => placeIn(inside, span, {escape: inEncoding(forCharacterData)}));
  }
  const escape = inEncoding(forMarkup(isXml));
  return [...placed.flat(), ...[...inText].map(marker => ({marker, escape}))];
}

/** Entities hide syntax from a parser. Padding keeps every offset. */
function decodeQuotes(code: string): string {
  return code.replace(/&(quot|#34|apos|#39);/g, entity =>
    (/quot|34/.test(entity) ? '"' : "'").padEnd(entity.length),
  );
}

/** Pads after a whole run, so that `&&` and `<=` stay in one piece. */
function decodeOperators(code: string): string {
  return code.replace(/(&(amp|lt|gt);)+=?/g, run =>
    run.replace(/&\w+;/g, entity => OPERATORS[entity]!).padEnd(run.length),
  );
}
