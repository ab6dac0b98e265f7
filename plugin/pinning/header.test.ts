import fc from 'fast-check';
import {expect, test} from 'vitest';
import {parsePinHeader} from './header.js';

const A = `${'A'.repeat(43)}=`;
const seeded = {seed: 7469, numRuns: 300};

test('any policy reads back in any order, case and spacing, among unknown directives', () => {
  const policies = fc.record({
    hashes: fc.array(
      fc
        .uint8Array({minLength: 32, maxLength: 32})
        .map(bytes => Buffer.from(bytes).toString('base64')),
    ),
    maxAge: fc.nat(),
    includeSubdomains: fc.boolean(),
    reportUri: fc.option(fc.string({minLength: 1}), {nil: undefined}),
  });
  const quote = text => `"${text.replace(/["\\]/g, '\\$&')}"`;
  fc.assert(
    fc.property(policies, fc.gen(), ({hashes, ...policy}, pick) => {
      const directives = [
        ...hashes.map(hash => ['pin-sha256', `="${hash}"`]),
        ['max-age', pick(fc.boolean) ? `="${policy.maxAge}"` : `=${policy.maxAge}`],
        ...(policy.includeSubdomains ? [['includeSubDomains', '']] : []),
        ...(policy.reportUri ? [['report-uri', `=${quote(policy.reportUri)}`]] : []),
        ['pin-sha1', '="x"'],
        ['future', `=${quote('; max-age=0')}`],
      ];
      const text = pick(fc.shuffledSubarray, directives, {minLength: directives.length})
        .map(([name, value]) => pick(fc.mixedCase, fc.constant(name)) + value)
        .join(pick(fc.constantFrom, ';', '; ', ' \t; '));
      const {pins, ...rest} = parsePinHeader(text);
      expect([pins.sort(), rest]).toEqual([hashes.map(hash => `sha256/${hash}`).sort(), policy]);
    }),
    seeded,
  );
});

test('whatever it accepts is a sound policy', () => {
  const pieces = fc.constantFrom(
    'max-age',
    'pin-sha256',
    '=',
    '"',
    '\\',
    ';',
    ' ',
    ',',
    '-',
    '5',
    A,
    'max-age=5;',
    `pin-sha256="${A}";`,
  );
  fc.assert(
    fc.property(fc.string({unit: pieces}), text => {
      const header = parsePinHeader(text);
      return !header || (header.maxAge >= 0 && header.pins.every(pin => pin === `sha256/${A}`));
    }),
    seeded,
  );
});

test.each([
  `pin-sha256="${A}"`,
  `pin-sha256="${A}"; max-age=1; MAX-AGE=1`,
  `pin-sha256="${A}"; max-age=1; includeSubDomains; includesubdomains`,
  `pin-sha256="${A}"; max-age=-1`,
  `pin-sha256="${A}"; max-age=1; includeSubDomains=no`,
  `pin-sha256="${A}"; max-age=1; report-uri="open`,
  `pin-sha256="${A}", max-age=1`,
  `pin-sha256=${A}; max-age=1`,
  `pin-sha256="short"; max-age=1`,
])('ignores %s', value => expect(parsePinHeader(value)).toBeUndefined());

test('report-only needs no max-age', () => {
  expect(parsePinHeader(`pin-sha256="${A}"`, true).pins).toEqual([`sha256/${A}`]);
});
