import {check, checkRate} from './errors.js';
import {extensionKey} from './extensions.js';
import {isTextList, TRANSACTION_RULE, TRANSACTIONS} from './price-book.js';
import type {DiscountConfig, DiscountPolicy, DiscountRefusal, TransactionType} from './types.js';

export interface Discount extends Pick<DiscountConfig, 'rate' | 'isEligible'> {
  start: number;
  end: number;
  extensions: Set<string>;
  transactions: TransactionType[];
}

/** One code that was asked for. `amount` is in minor units. */
export interface Claim {
  code: string;
  discount?: Discount;
  refusal?: DiscountRefusal;
  amount: number;
}

export function indexDiscounts(
  configs: Record<string, DiscountConfig> = {},
): Map<string, Discount> {
  const discounts = new Map<string, Discount>();
  for (const [name, config] of Object.entries(configs)) {
    const field = `discounts.${name}`;
    checkRate(config?.rate, `${field}.rate`);
    const {rate, extensions, transactions = [], isEligible} = config;
    const code = name.trim().toUpperCase();
    check(!discounts.has(code), field, 'unique in any case');
    check(isTextList(extensions), `${field}.extensions`, 'a list');
    check(
      isTextList(transactions) && transactions.every(one => TRANSACTIONS.includes(one)),
      `${field}.transactions`,
      `a list of ${TRANSACTION_RULE}`,
    );
    check(!isEligible || typeof isEligible === 'function', `${field}.isEligible`, 'a function');
    discounts.set(code, {
      rate,
      isEligible,
      transactions: transactions.length ? [...transactions] : TRANSACTIONS,
      extensions: new Set(extensions.map(extensionKey)),
      start: Date.parse(config.startAt),
      end: Date.parse(config.endAt),
    });
  }
  return discounts;
}

/** Every rule but the callback. */
export function refusalOf(
  discount: Discount | undefined,
  key: string,
  transaction: TransactionType,
  now: number,
): DiscountRefusal | undefined {
  if (!discount) return 'unknown-code';
  if (Number.isNaN(discount.start + discount.end)) return 'bad-dates';
  if (now < discount.start) return 'not-started';
  if (now > discount.end) return 'expired';
  if (!discount.extensions.has(key)) return 'other-extension';
  return discount.transactions.includes(transaction) ? undefined : 'other-transaction';
}

/** Cuts each claim down to what it really takes off, and gives the sum. */
export function applyPolicy(claims: Claim[], policy: DiscountPolicy, base: number): number {
  let best: Claim | undefined;
  for (const claim of claims)
    if (!claim.refusal && claim.amount > (best?.amount ?? -1)) best = claim;
  let total = 0;
  for (const claim of claims) {
    if (policy === 'max' && claim !== best) claim.refusal ??= 'outranked';
    if (total > 0 && total === base) claim.refusal ??= 'nothing-left';
    claim.amount = claim.refusal ? 0 : Math.min(claim.amount, base - total);
    total += claim.amount;
  }
  return total;
}
