// Picks the fewest frames that show every text and every fault.
import type {Span} from '../../../runtime/render/review/types.js';
import type {Fault} from '../fault.js';
import {groupBy, sameMoment, type Viewing} from '../viewing.js';
import {showingsOf, type Showing} from './showings.js';

export interface Choice {
  scene: string;
  frame: number;
  /** Those that no other choice lists. */
  showings: Showing[];
  faults: Fault[];
  /** The default locale's choice that it goes beside. */
  row?: Choice;
}

/** The default locale's, which make the report's rows. A scene with only names and numbers gets one too. */
export function chooseRows(viewing: Viewing, faults: Fault[]): Choice[] {
  const choices = cover(showingsOf(viewing), viewing);
  for (const [scene, snapshots] of groupBy(viewing.snapshots, ({scene}) => scene)) {
    if (choices.some(choice => choice.scene === scene)) continue;
    choices.push({scene, frame: middleOf(longestOf(snapshots)), showings: [], faults: []});
  }
  for (const fault of faults) {
    const {moment, outlines} = fault;
    if (!moment || !outlines) continue;
    const choice = choices.find(({frame}) => holds(moment, frame));
    const [{scene}, frame] = [moment, calmestIn(moment, viewing)];
    if (!choice?.faults.push(fault)) choices.push({scene, frame, showings: [], faults: [fault]});
  }
  return inOrder(choices);
}

/** With `onlyFaults`, moments that have none are left out. */
export function chooseBeside(
  rows: {viewing: Viewing; choices: Choice[]},
  viewing: Viewing,
  faults: Fault[],
  onlyFaults: boolean,
): Choice[] {
  if (onlyFaults && !faults.length) return [];
  const left = new Set(showingsOf(viewing));
  const timeOf = (row: Choice): number =>
    sameMoment(row.frame, rows.viewing.scenes, viewing.scenes);
  const choices = rows.choices.flatMap((row): Choice | [] => {
    const like = [...left].filter(one => row.showings.some(other => areAlike(one, other)));
    if (row.showings.length && !like.length) return [];
    const near = Math.min(viewing.played.to, Math.max(viewing.played.from, timeOf(row)));
    const span = like.length ? busiestSpan(like, near) : {from: near, to: near};
    const frame = holds(span, near) ? near : calmestIn(span, viewing);
    const showings = like.filter(showing => shows(showing, frame));
    for (const showing of showings) left.delete(showing);
    return {scene: row.scene, frame, showings, faults: [], row};
  });

  /** The nearest row with one of these texts. */
  function rowFor({scene, frame}: Choice, own: Showing[]): Choice | undefined {
    const like = rows.choices.filter(
      row => row.scene === scene && row.showings.some(one => own.some(it => areAlike(one, it))),
    );
    return like.sort((a, b) => Math.abs(timeOf(a) - frame) - Math.abs(timeOf(b) - frame))[0];
  }
  for (const showing of left) {
    const choice = choices.find(({frame}) => shows(showing, frame));
    if (choice?.showings.push(showing)) left.delete(showing);
  }
  for (const choice of cover([...left], viewing))
    choices.push({...choice, row: rowFor(choice, choice.showings)});

  const all = choices.flatMap(({showings}) => showings);
  for (const fault of faults) {
    const {moment, appearance, repeats = []} = fault;
    if (!moment || (appearance === undefined && fault.code !== 'DEAD_AIR')) continue;
    let choice = choices.find(({frame}) => [moment, ...repeats].some(span => holds(span, frame)));
    if (!choice) {
      choice = {scene: moment.scene, frame: calmestIn(moment, viewing), showings: [], faults: []};
      const own = all.filter(({appearances}) => appearances.includes(appearance!));
      choices.push(Object.assign(choice, {row: rowFor(choice, own)}));
    }
    choice.faults.push(fault);
  }
  return inOrder(onlyFaults ? choices.filter(({faults}) => faults.length) : choices);
}

/** Takes the frame that shows most of what is left, until nothing is. */
function cover(showings: Showing[], viewing: Viewing): Choice[] {
  const choices: Choice[] = [];
  for (const [scene, own] of groupBy(showings, ({scene}) => scene)) {
    for (let left = own; left.length;) {
      const frame = calmestIn(busiestSpan(left, 0), viewing);
      choices.push({scene, frame, showings: left.filter(one => shows(one, frame)), faults: []});
      left = left.filter(one => !shows(one, frame));
    }
  }
  return choices;
}

/** The frames in which most of them show. Of equals, the nearest to `near`. */
function busiestSpan(showings: Showing[], near: number): Span {
  const edges = showings
    .flatMap(({spans}) => spans)
    .flatMap(({from, to}) => [
      {frame: from, change: 1},
      {frame: to, change: -1},
    ])
    .sort((a, b) => a.frame - b.frame || b.change - a.change);
  let [count, best] = [0, {from: 0, to: 0, count: 0, gap: Infinity}];
  for (const [at, {frame: from, change}] of edges.slice(0, -1).entries()) {
    count += change;
    const to = edges[at + 1]!.frame;
    const gap = Math.max(0, from - near, near - to);
    if (count > best.count || (count === best.count && gap < best.gap))
      best = {from, to, count, gap};
  }
  return {from: best.from, to: best.to};
}

/** The middle of the longest part of it in which nothing starts or stops. */
function calmestIn(span: Span, {snapshots}: Viewing): number {
  const parts = snapshots
    .map(({from, to}) => ({from: Math.max(from, span.from), to: Math.min(to, span.to)}))
    .filter(({from, to}) => from <= to);
  return middleOf(parts.length ? longestOf(parts) : span);
}

function areAlike(one: Showing, other: Showing): boolean {
  if (one.scene !== other.scene) return false;
  return one.keys.length ? one.keys.some(key => other.keys.includes(key)) : one.text === other.text;
}

function shows({spans}: Showing, frame: number): boolean {
  return spans.some(span => holds(span, frame));
}

function holds({from, to}: Span, frame: number): boolean {
  return from <= frame && frame <= to;
}

function longestOf(spans: Span[]): Span {
  return spans.reduce((a, b) => (b.to - b.from > a.to - a.from ? b : a));
}

function middleOf({from, to}: Span): number {
  return Math.floor((from + to) / 2);
}

function inOrder(choices: Choice[]): Choice[] {
  return choices.sort((a, b) => a.frame - b.frame);
}
