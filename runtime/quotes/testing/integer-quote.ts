// The rules of a quote in BigInt fractions, sharing no code with the real thing.
type Fraction = [bigint, bigint];

export function fraction(value: string | number): Fraction {
  const [whole, decimals = ''] = String(value).split('.');
  return [BigInt(whole + decimals), 10n ** BigInt(decimals.length)];
}

function roundProduct(...factors: Fraction[]) {
  const [top, bottom] = factors.reduce(([a, b], [c, d]) => [a * c, b * d]);
  return (2n * top + bottom) / (2n * bottom);
}

/** The base price is the product of `factors`, and the discounts stack. */
export function integerQuote(
  factors: Fraction[],
  digits: number,
  rates: number[],
  vatRate: number,
) {
  const base = roundProduct(...factors, [10n ** BigInt(digits), 1n]);
  const sum = rates.reduce((total, rate) => total + roundProduct([base, 1n], fraction(rate)), 0n);
  const discount = sum < base ? sum : base;
  const tax = roundProduct([base - discount, 1n], fraction(vatRate));
  const toNumber = (units: bigint) => Number(`${units}e-${digits}`);
  return {
    basePrice: toNumber(base),
    discount: toNumber(discount),
    tax: toNumber(tax),
    totalPrice: toNumber(base - discount + tax),
  };
}
