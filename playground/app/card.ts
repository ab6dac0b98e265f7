import {element} from './element';
import {excerpt} from './excerpt';

export interface Card {
  title: string;
  summary: string;
  content: Node[];
  /** Shown beside the content. */
  code: string;
  /** Both take a whole row of the grid. `wide` also puts all else beside the first item of the content. */
  layout?: 'full' | 'wide';
}

export function card({title, summary, content, code, layout}: Card): HTMLElement {
  return element(
    'section',
    {className: `card ${layout ?? ''}`, ariaLabel: title},
    element('h2', {}, title),
    element('p', {className: 'summary'}, summary),
    element('div', {className: 'content'}, ...content),
    excerpt(code),
  );
}
