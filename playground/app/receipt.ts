import {
  formatPrice,
  type DiscountExplanation,
  type DiscountRefusal,
  type Quote,
} from 'motion-backlot/quotes';
import {element} from './element';
import {figures} from './figures';

const REASONS: Record<DiscountRefusal, string> = {
  'unknown-code': 'is not a code of this shop',
  'bad-dates': 'has dates that cannot be read',
  'not-started': 'has not started yet',
  expired: 'has expired',
  'other-extension': 'is for other extensions',
  'other-transaction': 'is for another kind of transaction',
  'not-eligible': 'has a condition that this order does not meet',
  'callback-failed': 'could not be checked',
  outranked: 'lost to a higher discount',
  'nothing-left': 'found nothing left to take off',
};

/** A quote's breakdown, and what became of each code. */
export function receipt(quote: Quote, codes: DiscountExplanation[]): HTMLElement[] {
  const money = (amount: number): string => formatPrice({...quote, totalPrice: amount}, 'en');

  function verdict({code, amount, reason}: DiscountExplanation): HTMLElement {
    const outcome = reason ? REASONS[reason] : `took off ${money(amount)}`;
    return element(
      'li',
      {className: reason ? 'refused' : ''},
      element('strong', {}, code),
      ` ${outcome}.`,
    );
  }

  return [
    figures([
      [`.${quote.extension}`, money(quote.basePrice)],
      ['Discount', `${quote.discount ? '−' : ''}${money(quote.discount)}`],
      ['Tax', money(quote.tax)],
      ['Total', money(quote.totalPrice)],
    ]),
    element('ul', {}, ...codes.map(verdict)),
  ];
}
