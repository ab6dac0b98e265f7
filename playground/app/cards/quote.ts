import {UnsupportedExtensionError} from 'motion-backlot/quotes';
import {card} from '../card';
import {element} from '../element';
import {shownIn} from '../excerpt';
import {describeProblem} from '../problem';
import {quoteForm, savedOrder, type Order} from '../quote-form';
import {receipt} from '../receipt';
import {onPricesChange, shop} from '../shop';
import source from './quote.ts?raw';

async function price({extension, currency, transaction, codes}: Order): Promise<HTMLElement[]> {
  if (!extension.trim()) return [element('p', {}, 'Pick an extension to see its price.')];
  const {quotes} = shop;
  const discountCodes = codes.split(/[\s,]+/).filter(Boolean);
  // #region shown
  const options = {transaction, discountCodes};
  const quote = quotes.getQuoteSync(extension, currency, options);
  // Why each code did or did not apply.
  const why = await quotes.explain(extension, currency, options);
  // #endregion
  return receipt(quote, why);
}

/** An extension that is half typed is no fault. */
function explain(error: unknown): HTMLElement[] {
  if (!(error instanceof UnsupportedExtensionError))
    return [element('p', {className: 'problem'}, ...describeProblem(error))];
  const typed = savedOrder().extension.trim();
  return [element('p', {}, `This shop does not sell “${typed}”. Keep typing, or pick a match.`)];
}

export function quoteCard(): HTMLElement {
  const result = element('div', {className: 'well receipt', role: 'status'});

  async function update(): Promise<void> {
    const shown = await price(savedOrder()).catch(explain);
    result.replaceChildren(...shown);
  }

  const form = quoteForm(() => void update());
  onPricesChange(() => void update());
  void update();

  return card({
    title: 'Quote a domain',
    summary:
      'The plugin reads the price lists, so a quote needs no request and is exact to the minor unit. These prices are made up.',
    content: [element('div', {className: 'columns'}, form, result)],
    code: shownIn(source),
    layout: 'full',
  });
}
