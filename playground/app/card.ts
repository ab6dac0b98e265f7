import {element} from './element';
import {excerpt} from './excerpt';

export interface Card {
  title: string;
  summary: string;
  content: Node[];
  /** Files, imported with `?raw`, whose `#region shown` parts appear beside the content. */
  sources: string[];
  /** Takes a whole row of the grid. */
  wide?: boolean;
}

export function card({title, summary, content, sources, wide}: Card): HTMLElement {
  return element(
    'section',
    {className: wide ? 'card wide' : 'card', ariaLabel: title},
    element('h2', {}, title),
    element('p', {className: 'summary'}, summary),
    element('div', {className: 'content'}, ...content),
    excerpt(sources),
  );
}
