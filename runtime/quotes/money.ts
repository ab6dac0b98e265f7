// Amounts are whole minor units. A number stands for the decimal that it prints as.
import Big from 'big.js';

// From ISO 4217. Intl's digits are a matter of taste, and differ between browsers.
const NO_DIGITS = /^(BIF|CLP|DJF|GNF|ISK|JPY|KMF|KRW|PYG|RWF|UGX|UYI|VND|VUV|XAF|XOF|XPF)$/;
const THREE_DIGITS = /^(BHD|IQD|JOD|KWD|LYD|OMR|TND)$/;

// Our own constructor, so that settings of the shared one do not matter. Division rounds half up.
const Whole = Object.assign(Big(), {DP: 0});

export function minorDigits(currency: string): number {
  return NO_DIGITS.test(currency)
    ? 0
    : THREE_DIGITS.test(currency)
      ? 3
      : /^(CLF|UYW)$/.test(currency)
        ? 4
        : 2;
}

/** `amount × rate`, rounded half up, exactly. Neither may be negative. */
export function share(amount: number, rate: number): number {
  return roundUnlessClose(amount * rate) ?? new Whole(amount).times(rate).div(1).toNumber();
}

export interface Conversion {
  /** The price is `(listed × (1 + percentage) + fixed × fixedRate ÷ fixedDivisor) × rate`. */
  listed: number;
  percentage: number;
  fixed: number;
  fixedRate: number;
  fixedDivisor: number;
  rate: number;
}

/** A marked-up price in units of `1 / scale`, rounded half up once, exactly. */
export function convert(conversion: Conversion, scale: number): number {
  const {listed, percentage, fixed, fixedRate, fixedDivisor, rate} = conversion;
  return (
    roundUnlessClose(
      (listed * (1 + percentage) + (fixed * fixedRate) / fixedDivisor) * rate * scale,
    ) ??
    new Whole(percentage)
      .plus(1)
      .times(listed)
      .times(fixedDivisor)
      .plus(new Whole(fixed).times(fixedRate))
      .times(rate)
      .times(scale)
      .div(fixedDivisor)
      .toNumber()
  );
}

/** Floats are off by a few parts in 1e16, so only a result next to a tie needs decimals. */
function roundUnlessClose(estimate: number): number | undefined {
  const rounded = Math.round(estimate);
  return 0.5 - Math.abs(estimate - rounded) > estimate * 1e-14 ? rounded : undefined;
}
