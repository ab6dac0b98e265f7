/** The lines that differ, each with `-` or `+` before it. For a text that has had a few insertions. */
export function changedLines(before: string, after: string): string[] {
  const [from, to] = [linesOf(before), linesOf(after)];
  const changed: string[] = [];
  for (let [old, next] = [0, 0]; old < from.length || next < to.length; old++, next++) {
    const [removed, added] = nearestMatch(
      from.length - old,
      to.length - next,
      (a, b) => from[old + a] === to[next + b],
    );
    changed.push(
      ...from.slice(old, (old += removed)).map(line => `- ${line}`),
      ...to.slice(next, (next += added)).map(line => `+ ${line}`),
    );
  }
  return changed;
}

/** How many lines of each side come before the next that they share, or before their ends. */
function nearestMatch(
  olds: number,
  news: number,
  isSame: (old: number, next: number) => boolean,
): [number, number] {
  for (let distance = 0; distance < olds + news; distance++) {
    for (let old = 0; old <= distance; old++)
      if (old < olds && distance - old < news && isSame(old, distance - old))
        return [old, distance - old];
  }
  return [olds, news];
}

function linesOf(text: string): string[] {
  return text ? text.replace(/(\r\n?|\n)$/, '').split(/\r\n?|\n/) : [];
}
