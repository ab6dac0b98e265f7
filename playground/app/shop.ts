// Follows edits to the price lists, which would otherwise reload every open page, the editor too.
import * as initial from '../quotes';

export let shop = initial;
const listeners = new Set<() => void>();

export function onPricesChange(listener: () => void): void {
  listeners.add(listener);
}

import.meta.hot?.accept('../quotes', module => {
  if (!module) return;
  shop = module as unknown as typeof initial;
  for (const listener of listeners) listener();
});
