import * as v from 'valibot';
import {nonEmptyText} from '../validation.js';

const location = v.optional(nonEmptyText);

export const pricesSchema = v.strictObject({
  source: location,
  create: location,
  renew: location,
  transfer: location,
  restore: location,
  exchangeRates: location,
  maxAge: v.optional(v.pipe(v.number(), v.minValue(0)), 86_400_000),
});

export type ResolvedPriceOptions = v.InferOutput<typeof pricesSchema>;
