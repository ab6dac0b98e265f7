import type {TransactionType} from 'motion-backlot/quotes';
import {choice, type Option} from './choice';
import {element} from './element';
import {captioned, textField} from './field';
import {settings} from './settings';
import {shop} from './shop';

export interface Order {
  extension: string;
  currency: string;
  transaction: TransactionType;
  /** As typed. */
  codes: string;
}

const KEY = 'playground.quote';
const MOST_MATCHES = 8;
const TRANSACTIONS: Option<TransactionType>[] = [
  {value: 'create', label: 'Register'},
  {value: 'renew', label: 'Renew'},
  {value: 'transfer', label: 'Transfer'},
];

export function savedOrder(): Order {
  const {extension, currency, transaction, codes} = settings.get(KEY) ?? {};
  return {
    extension: typeof extension === 'string' ? extension : 'example',
    currency: shop.CURRENCIES.find(code => code === currency) ?? 'USD',
    transaction: TRANSACTIONS.find(({value}) => value === transaction)?.value ?? 'create',
    codes: typeof codes === 'string' ? codes : 'HELLO25, EARLYBIRD',
  };
}

/** Edits the saved order. Calls `onChange` when this tab or another has changed it. */
export function quoteForm(onChange: () => void): HTMLElement {
  const [extensionField, extension] = textField('Extension', {
    type: 'search',
    placeholder: 'Search: com, dev, studio…',
    oninput: () => save({extension: extension.value}),
  });
  const matches = element('div', {
    className: 'row',
    role: 'group',
    ariaLabel: 'Matching extensions',
  });
  const currencies = shop.CURRENCIES.map(value => ({value, label: value}));
  const currency = choice('Currency', currencies, currency => save({currency}));
  const transaction = choice('Transaction', TRANSACTIONS, transaction => save({transaction}));
  const [codesField, codes] = textField('Discount codes', {
    oninput: () => save({codes: codes.value}),
  });
  const hint = `Try ${Object.keys(shop.DISCOUNTS).join(', ')}.`;

  function save(change: Partial<Order>): void {
    settings.set(KEY, {...savedOrder(), ...change});
    show();
    onChange();
  }

  function show(): void {
    const order = savedOrder();
    // Writing the same text again would disturb the caret.
    if (extension.value !== order.extension) extension.value = order.extension;
    if (codes.value !== order.codes) codes.value = order.codes;
    currency.show(order.currency);
    transaction.show(order.transaction);

    const query = order.extension.trim().replace(/^\./, '').toLowerCase();
    const found = shop.EXTENSIONS.filter(name => name !== query && name.includes(query));
    matches.replaceChildren(...found.slice(0, MOST_MATCHES).map(matchButton));
  }

  function matchButton(name: string): HTMLElement {
    function onclick(): void {
      // The button is about to go, and would take the focus with it.
      extension.focus();
      save({extension: name});
    }
    return element('button', {type: 'button', className: 'chip', onclick}, `.${name}`);
  }

  settings.onExternalChange(({key}) => {
    if (key !== KEY && key !== null) return;
    show();
    onChange();
  });
  show();

  return element(
    'form',
    {onsubmit: (event: Event) => event.preventDefault()},
    extensionField,
    matches,
    captioned(currency.element),
    captioned(transaction.element),
    codesField,
    element('p', {className: 'hint'}, hint),
  );
}
