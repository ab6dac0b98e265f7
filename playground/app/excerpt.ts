import {classHighlighter, highlightCode} from '@lezer/highlight';
import {parser} from '@lezer/javascript';
import {element} from './element';

const REGION = /^( *)\/\/ #region shown\n([^]*?)\n *\/\/ #endregion/gm;
const typescript = parser.configure({dialect: 'ts jsx'});

/** The `#region shown` parts of source files, so that the code on the page is the code that runs. */
export function shownIn(...sources: string[]): string {
  return sources
    .flatMap(source => [...source.replaceAll('\r', '').matchAll(REGION)])
    .map(([, indent, lines]) => lines!.replace(new RegExp(`^${indent}`, 'gm'), ''))
    .join('\n\n');
}

export function excerpt(text: string): HTMLElement {
  const code = element('code');
  highlightCode(
    text,
    typescript.parse(text),
    classHighlighter,
    (token, className) => code.append(className ? element('span', {className}, token) : token),
    () => code.append('\n'),
  );
  // It may scroll sideways, which a keyboard can do only with the focus on it.
  return element('pre', {tabIndex: 0}, code);
}
