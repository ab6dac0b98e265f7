import {element} from './element';

/** An input under its label, for text that is not prose. */
export function textField(
  label: string,
  properties: Partial<HTMLInputElement>,
): [label: HTMLElement, input: HTMLInputElement] {
  const input = element('input', {
    autocomplete: 'off',
    autocapitalize: 'none',
    spellcheck: false,
    ...properties,
  });
  return [element('label', {className: 'field'}, element('span', {}, label), input), input];
}

/** Gives a group that names itself to screen readers a caption for the eye. */
export function captioned(group: HTMLElement): HTMLElement {
  const caption = element('span', {ariaHidden: 'true'}, group.ariaLabel ?? '');
  return element('div', {className: 'field'}, caption, group);
}
