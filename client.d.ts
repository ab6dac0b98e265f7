// Add `/// <reference types="motion-backlot/client" />` to a .d.ts file to type the virtual modules.

declare module 'virtual:backlot/prices' {
  type PriceData = import('./dist/runtime/prices/data.js').PriceData;

  export const createPrices: PriceData['createPrices'];
  export const renewPrices: PriceData['renewPrices'];
  export const transferPrices: PriceData['transferPrices'];
  export const restorePrices: PriceData['restorePrices'];
  export const exchangeRates: PriceData['exchangeRates'];
  export const fetchedAt: PriceData['fetchedAt'];

  const data: PriceData;
  export default data;
}
