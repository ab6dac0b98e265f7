// Learns how the speaker makes each kind of sound, from the lines that were found.
import {foldOf, FOLDS, KINDS} from './codebook.js';
import {WIDTH, type Features} from './features.js';

/** The map from the reference's sounds starts as the identity, with the weight of this many frames. */
const CAUTION = 100;
/** How many of its own frames a kind needs before they count as much as the map. */
const CAUTION_BY_KIND = 20;
const INPUTS = WIDTH + 1;

/** A frame of the recording, and the kind of sound that the reference has in its place. */
export type Pair = [frame: number, kind: number];

/** The centres for each fold, learnt from the others. A wrong match would otherwise confirm itself. */
export function adapt(reference: Features, features: Features, pairs: Pair[]): Features[] {
  return Array.from({length: FOLDS}, (_, fold) =>
    centresFrom(
      reference,
      features,
      pairs.filter(([frame]) => foldOf(frame) !== fold),
    ),
  );
}

function centresFrom(reference: Features, features: Features, pairs: Pair[]): Features {
  const counts = new Float64Array(KINDS);
  const sums = Array.from(counts, () => new Float64Array(WIDTH));
  for (const [frame, kind] of pairs) {
    counts[kind]!++;
    addTo(sums[kind]!, features.subarray(frame * WIDTH), 1);
  }
  const inputs = sums.map((_, kind) => [
    ...reference.subarray(kind * WIDTH, (kind + 1) * WIDTH),
    1,
  ]);
  const map = fitMap(inputs, sums, counts);
  const centres = new Float32Array(KINDS * WIDTH);
  for (const [kind, sum] of sums.entries()) {
    inputs[kind]!.forEach((value, row) => addTo(sum, map[row]!, value * CAUTION_BY_KIND));
    centres.set(
      sum.map(value => value / (counts[kind]! + CAUTION_BY_KIND)),
      kind * WIDTH,
    );
  }
  return centres;
}

/** Ridge regression, by its normal equations. Gives a row for each input. */
function fitMap(inputs: number[][], sums: Float64Array[], counts: Float64Array): Float64Array[] {
  const rows = Array.from({length: INPUTS}, (_, row) => {
    const values = new Float64Array(INPUTS + WIDTH);
    values[row] = CAUTION;
    if (row < WIDTH) values[INPUTS + row] = CAUTION;
    for (const [kind, input] of inputs.entries()) {
      addTo(values.subarray(0, INPUTS), input, input[row]! * counts[kind]!);
      addTo(values.subarray(INPUTS), sums[kind]!, input[row]!);
    }
    return values;
  });
  for (const [index, pivot] of rows.entries()) {
    addTo(pivot, pivot.slice(), 1 / pivot[index]! - 1);
    for (const row of rows) if (row !== pivot) addTo(row, pivot, -row[index]!);
  }
  return rows.map(row => row.subarray(INPUTS));
}

function addTo(sum: Float64Array, values: ArrayLike<number>, factor: number): void {
  for (let at = 0; at < sum.length; at++) sum[at]! += factor * values[at]!;
}
