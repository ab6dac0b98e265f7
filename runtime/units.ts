const AGE_UNITS: [Intl.RelativeTimeFormatUnit, number][] = [
  ['day', 86_400_000],
  ['hour', 3_600_000],
  ['minute', 60_000],
];

/** For example `3 days ago`. */
export function describeAge(time: number, now = Date.now()): string {
  const age = Math.max(0, now - time);
  const [unit, length] = AGE_UNITS.find(([, length]) => age >= length) ?? ['second', 1000];
  return new Intl.RelativeTimeFormat('en').format(-Math.floor(age / length), unit);
}

/** For example `1.5 MB`, in steps of 1,024 like `maxFileSize`. */
export function describeSize(bytes: number): string {
  const step = Math.min(3, Math.floor(Math.log2(Math.max(bytes, 1)) / 10));
  return `${Number((bytes / 1024 ** step).toFixed(1))} ${['B', 'kB', 'MB', 'GB'][step]}`;
}

export function describeCount(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}
