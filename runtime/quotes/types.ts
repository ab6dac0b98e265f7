export type TransactionType = 'create' | 'renew' | 'restore' | 'transfer';
export type DiscountPolicy = 'stack' | 'max';
export type MarkupType = 'percentage' | 'fixedUsd';

/** A bare number is USD. An amount of 0 means not listed. */
export type PriceEntry = number | Record<string, number>;
export type PriceTable = Record<string, PriceEntry>;

export interface Markup {
  type: MarkupType;
  /** 0.2 for 20%, or dollars. Zero or less is ignored. */
  value: number;
}

export interface DiscountEligibilityContext {
  extension: string;
  currency: string;
  transaction: TransactionType;
  basePrice: number;
  /** In upper case. */
  discountCode: string;
}

export type DiscountEligibilityCallback = (
  context: DiscountEligibilityContext,
) => boolean | Promise<boolean>;

export interface DiscountConfig {
  /** From 0 to 1. */
  rate: number;
  extensions: string[];
  /** ISO timestamps. Both bounds are inclusive. */
  startAt: string;
  endAt: string;
  /** Absent or empty means all. */
  transactions?: TransactionType[];
  /** Asked only once all else holds. If it throws, the discount is skipped. */
  isEligible?: DiscountEligibilityCallback;
}

export interface ExchangeRateData {
  countryCode: string;
  currencyName: string;
  currencySymbol: string;
  currencyCode: string;
  /** Units of this currency per dollar. */
  exchangeRate: number;
  inverseRate: number;
}

export interface DomainQuoteConfig {
  createPrices: PriceTable;
  renewPrices?: PriceTable;
  restorePrices?: PriceTable;
  transferPrices?: PriceTable;
  exchangeRates: ExchangeRateData[];
  /** From 0 to 1. */
  vatRate: number;
  discounts: Record<string, DiscountConfig>;
  markup?: Markup;
  /** Default: USD and NGN. */
  supportedCurrencies?: string[];
  /** When false, each step is rounded to whole units. Default: true. */
  allowFractionalAmounts?: boolean;
}

export interface GetQuoteOptions {
  /** In any case. Each counts once. */
  discountCodes?: string[];
  now?: number | Date;
  /** Default: `max`. */
  discountPolicy?: DiscountPolicy;
  /** Default: `create`. */
  transaction?: TransactionType;
  /** Overrides the config's. */
  allowFractionalAmounts?: boolean;
}

export interface Quote {
  extension: string;
  currency: string;
  basePrice: number;
  discount: number;
  tax: number;
  /** `basePrice - discount + tax`, in decimal. */
  totalPrice: number;
  symbol: string;
  domainTransaction: TransactionType;
}

export type DiscountRefusal =
  | 'unknown-code'
  | 'bad-dates'
  | 'not-started'
  | 'expired'
  | 'other-extension'
  | 'other-transaction'
  | 'not-eligible'
  | 'callback-failed'
  | 'outranked'
  | 'nothing-left';

export interface DiscountExplanation {
  /** In upper case. */
  code: string;
  applied: boolean;
  /** What it took off. The amounts add up to the quote's `discount`. */
  amount: number;
  reason?: DiscountRefusal;
}
