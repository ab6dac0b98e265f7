import {element} from './element';
import {excerpt} from './excerpt';

export interface Card {
  title: string;
  summary: string;
  content: Node[];
  /** Files, imported with `?raw`, whose `#region shown` parts appear beside the content. */
  sources: string[];
  /** Both take a whole row of the grid. `wide` also moves the text to the content's side. */
  layout?: 'full' | 'wide';
}

export function card({title, summary, content, sources, layout}: Card): HTMLElement {
  return element(
    'section',
    {className: `card ${layout ?? ''}`, ariaLabel: title},
    element('h2', {}, title),
    element('p', {className: 'summary'}, summary),
    element('div', {className: 'content'}, ...content),
    excerpt(sources),
  );
}
