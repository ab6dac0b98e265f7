import {element} from './element';

export interface Option<Value> {
  value: Value;
  label: string;
  /** The language of the label, for screen readers and fonts. */
  lang?: string;
}

export interface Choice<Value> {
  element: HTMLElement;
  offer(options: readonly Option<Value>[]): void;
  /** Shows a value without calling `onPick`. */
  show(value: Value): void;
}

/** A row of real radio buttons, which bring their keyboard handling with them. */
export function choice<Value extends string>(
  name: string,
  options: readonly Option<Value>[],
  onPick: (value: Value) => void,
): Choice<Value> {
  const group = element('div', {className: 'choice', role: 'radiogroup', ariaLabel: name});
  let inputs: HTMLInputElement[] = [];

  function offer(options: readonly Option<Value>[]): void {
    // New buttons would lose the focus.
    if (options.map(({value}) => value).join() === inputs.map(({value}) => value).join()) return;
    group.replaceChildren();
    inputs = options.map(({value, label, lang = 'en'}) => {
      const input = element('input', {type: 'radio', name, value, onchange: () => onPick(value)});
      group.append(element('label', {lang}, input, label));
      return input;
    });
  }

  offer(options);
  return {
    element: group,
    offer,
    show(value) {
      for (const input of inputs) input.checked = input.value === value;
    },
  };
}
