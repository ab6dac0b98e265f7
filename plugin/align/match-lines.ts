// Tells which lines of a new script are lines of the old one, as they were or reworded.
import {distance} from 'fastest-levenshtein';

const LEAST_LIKENESS = 0.5;
/** How far a reworded line is looked for, in lines, from where its neighbours are. */
const REACH = 30;

/** For each new text, the index of its old one. */
export function matchLines(before: string[], after: string[]): (number | undefined)[] {
  const unclaimed = new Map<string, number[]>();
  for (const [at, text] of before.entries())
    unclaimed.set(text, [...(unclaimed.get(text) ?? []), at]);
  const expected: number[] = [];
  let next = 0;
  const matches = after.map(text => {
    expected.push(next);
    const same = unclaimed.get(text) ?? [];
    const [match] = same.splice(
      Math.max(
        0,
        same.findIndex(at => at >= next),
      ),
      1,
    );
    next = (match ?? next) + 1;
    return match;
  });

  const left = new Set([...unclaimed.values()].flat());
  const pairs = after.flatMap((text, at) =>
    [...(matches[at] === undefined ? left : [])]
      .filter(old => Math.abs(old - expected[at]!) <= REACH)
      .map(old => ({at, old, likeness: likenessOf(text, before[old]!)}))
      .filter(({likeness}) => likeness >= LEAST_LIKENESS),
  );
  for (const {at, old} of pairs.sort((a, b) => b.likeness - a.likeness))
    if (matches[at] === undefined && left.delete(old)) matches[at] = old;
  return matches;
}

function likenessOf(a: string, b: string): number {
  return 1 - distance(a.toLowerCase(), b.toLowerCase()) / Math.max(a.length, b.length);
}
