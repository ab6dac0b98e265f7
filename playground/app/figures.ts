import {element} from './element';

/** Names with their values, one to a row. */
export function figures(rows: [name: string, value: string][]): HTMLElement {
  return element(
    'dl',
    {className: 'figures'},
    ...rows.map(([name, value]) =>
      element('div', {}, element('dt', {}, name), element('dd', {}, value)),
    ),
  );
}
