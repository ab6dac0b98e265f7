import {backlotError} from '../errors.js';
import {applyPolicy, indexDiscounts, refusalOf, type Claim, type Discount} from './discounts.js';
import {check, checkRate, UnsupportedCurrencyError, UnsupportedExtensionError} from './errors.js';
import {extensionKey, normalizeExtension} from './extensions.js';
import {convert, share} from './money.js';
import {
  indexCurrencies,
  indexTables,
  isTextList,
  TRANSACTION_RULE,
  type Currency,
  type Listing,
} from './price-book.js';
import type {
  DiscountExplanation,
  DiscountPolicy,
  DomainQuoteConfig,
  GetQuoteOptions,
  Quote,
  TransactionType,
} from './types.js';

export const DEFAULT_VAT_RATE = 0.075;

/** A quote before the callbacks have spoken. Amounts are in units of `1 / scale`. */
interface Draft {
  extension: string;
  currency: Currency;
  transaction: TransactionType;
  policy: DiscountPolicy;
  scale: number;
  base: number;
  claims: Claim[];
}

/** The config is read once, here. To change it, make a new instance. */
export class DomainQuotes {
  private readonly tables: Map<string, Map<string, Listing>>;
  private readonly currencies: Map<string, Currency>;
  private readonly discounts: Map<string, Discount>;
  private readonly vatRate: number;
  private readonly percentage: number;
  private readonly fixed: number;
  private readonly fractional: boolean;

  constructor(config: DomainQuoteConfig) {
    this.tables = indexTables(config);
    this.currencies = indexCurrencies(config);
    this.discounts = indexDiscounts(config.discounts);
    checkRate((this.vatRate = config.vatRate ?? DEFAULT_VAT_RATE), 'vatRate');
    const {type, value} = config.markup ?? {type: 'percentage', value: 0};
    check(type === 'percentage' || type === 'fixedUsd', 'markup.type', 'percentage or fixedUsd');
    check(Number.isFinite(value), 'markup.value', 'a number');
    this.percentage = type === 'percentage' && value > 0 ? value : 0;
    this.fixed = type === 'fixedUsd' && value > 0 ? value : 0;
    this.fractional = config.allowFractionalAmounts ?? true;
  }

  async getQuote(extension: string, currency: string, options?: GetQuoteOptions): Promise<Quote> {
    const draft = this.draft(extension, currency, options);
    const pending = askCallbacks(draft);
    if (pending) await pending;
    return this.settle(draft);
  }

  /** For JSX and signals. It throws if an `isEligible` that it has to ask is asynchronous. */
  getQuoteSync(extension: string, currency: string, options?: GetQuoteOptions): Quote {
    const draft = this.draft(extension, currency, options);
    void askCallbacks(draft, ({code}) => {
      throw backlotError('ERR_ASYNC_CALLBACK', `The isEligible of ${code} is async. Use getQuote.`);
    });
    return this.settle(draft);
  }

  /** Says, for each code in the options, whether it applied and why not. */
  async explain(
    extension: string,
    currency: string,
    options?: GetQuoteOptions,
  ): Promise<DiscountExplanation[]> {
    const draft = this.draft(extension, currency, options);
    await askCallbacks(draft);
    this.settle(draft);
    return draft.claims.map(({code, amount, refusal: reason}) => ({
      code,
      applied: !reason,
      amount: amount / draft.scale,
      ...(reason && {reason}),
    }));
  }

  private draft(written: string, code: string, options: GetQuoteOptions = {}): Draft {
    const {transaction = 'create', discountPolicy: policy = 'max', discountCodes = []} = options;
    const table = this.tables.get(transaction);
    check(table, 'transaction', TRANSACTION_RULE);
    check(policy === 'max' || policy === 'stack', 'discountPolicy', 'max or stack');
    check(isTextList(discountCodes), 'discountCodes', 'a list of codes');

    const creating = this.tables.get('create')!;
    // Most callers pass the listed form, and normalizing it would take most of the time.
    const isListed = creating.has(written);
    const key = isListed ? written : extensionKey(written);
    const [own, fallback] = [table.get(key), creating.get(key)];
    if (!own && !fallback) throw new UnsupportedExtensionError(written);
    const currency =
      this.currencies.get(code) ?? this.currencies.get(String(code).trim().toUpperCase());
    if (!currency?.rate) throw new UnsupportedCurrencyError(code, currency && 'exchangeRates');

    const dollars = own?.USD ?? fallback?.USD;
    const local = own?.[currency.code] ?? fallback?.[currency.code];
    if (!dollars && !local) throw new UnsupportedExtensionError(written, currency.code);
    const scale = (options.allowFractionalAmounts ?? this.fractional) ? currency.scale : 1;
    const {percentage, fixed} = this;
    // A fixed markup grows a local price in the proportion that it grows the dollar price.
    const base = convert(
      local
        ? {
            listed: local,
            percentage,
            fixed,
            fixedRate: dollars ? local : currency.rate,
            fixedDivisor: dollars ?? 1,
            rate: 1,
          }
        : {listed: dollars!, percentage, fixed, fixedRate: 1, fixedDivisor: 1, rate: currency.rate},
      scale,
    );
    // Past this, a number no longer holds every minor unit of the total.
    check(base < 4e14, 'the price', 'lower');

    const claims: Claim[] = [];
    const now = discountCodes.length && Number(options.now ?? Date.now());
    check(!Number.isNaN(now), 'now', 'a date');
    for (const asked of discountCodes) {
      const code = this.discounts.has(asked) ? asked : asked.trim().toUpperCase();
      if (claims.some(claim => claim.code === code)) continue;
      const discount = this.discounts.get(code);
      const refusal = refusalOf(discount, key, transaction, now);
      claims.push({code, discount, refusal, amount: refusal ? 0 : share(base, discount!.rate)});
    }
    const extension = isListed ? written : normalizeExtension(written);
    return {extension, currency, transaction, policy, scale, base, claims};
  }

  private settle({extension, currency, transaction, policy, scale, base, claims}: Draft): Quote {
    const discount = applyPolicy(claims, policy, base);
    const tax = share(base - discount, this.vatRate);
    return {
      extension,
      currency: currency.code,
      basePrice: base / scale,
      discount: discount / scale,
      tax: tax / scale,
      totalPrice: (base - discount + tax) / scale,
      symbol: currency.symbol,
      domainTransaction: transaction,
    };
  }
}

/** Records each callback's verdict. Gives a promise only if some callback did. */
function askCallbacks(
  draft: Draft,
  onAsync?: (claim: Claim) => never,
): Promise<unknown> | undefined {
  let pending: Promise<unknown> | undefined;
  for (const claim of draft.claims) {
    const isEligible = !claim.refusal && claim.discount!.isEligible;
    if (!isEligible) continue;
    const {extension, currency, transaction, base, scale} = draft;
    const record = (verdict: unknown): void => void (verdict || (claim.refusal = 'not-eligible'));
    const fail = (): void => void (claim.refusal = 'callback-failed');
    let verdict;
    try {
      verdict = isEligible({
        extension,
        currency: currency.code,
        transaction,
        basePrice: base / scale,
        discountCode: claim.code,
      });
    } catch {
      fail();
      continue;
    }
    if (typeof (verdict as Promise<boolean> | undefined)?.then === 'function') {
      pending = Promise.all([pending, Promise.resolve(verdict).then(record, fail)]);
      onAsync?.(claim);
    } else {
      record(verdict);
    }
  }
  return pending;
}
