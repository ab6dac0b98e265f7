// `<project>.narration.json`: when each line of the narration is spoken, in each recording.
import {join, parse} from 'node:path';
import * as v from 'valibot';
import {readOwnJson, versionSchema} from '../files/own-json.js';
import {toLocaleTag} from '../translate/locale-tags.js';
import {nonEmptyText} from '../validation.js';

export const NARRATION_VERSION = 1;

/** Seconds from the start of the recording, so that the project's audio offset may change. */
const seconds = v.pipe(v.number(), v.finite(), v.minValue(0, 'must be 0 or more'));

// Loose, so that a note of the user's own is kept.
const lineSchema = v.pipe(
  v.looseObject({
    /** In the dictionaries, in full. */
    key: nonEmptyText,
    /** As it was when it was timed. What is shown and spoken comes from the dictionaries. */
    text: v.optional(v.string()),
    start: seconds,
    end: seconds,
    words: v.optional(v.array(v.tuple([v.string(), seconds, seconds]))),
  }),
  v.check(({start, end}) => end > start, 'must end after it starts'),
);

const recordingSchema = v.looseObject({
  locale: v.pipe(
    nonEmptyText,
    v.transform(name => toLocaleTag(name) ?? name),
  ),
  /** From the narration file's folder. Absent for the project's track. */
  audio: v.optional(nonEmptyText),
  lines: v.array(lineSchema),
  /** Lines of the script that are not spoken, and where each would be. A new take may have them. */
  skipped: v.optional(
    v.array(v.looseObject({key: nonEmptyText, text: v.optional(v.string()), at: seconds})),
  ),
});

const fileSchema = v.looseObject({
  version: versionSchema(NARRATION_VERSION),
  recordings: v.array(recordingSchema),
});

export type NarrationFile = v.InferOutput<typeof fileSchema>;
export type NarrationRecording = v.InferOutput<typeof recordingSchema>;
export type RecordedLine = v.InferOutput<typeof lineSchema>;

export function narrationPathOf(projectPath: string): string {
  const {dir, name} = parse(projectPath);
  return join(dir, `${name}.narration.json`);
}

/** Undefined for a project without narration. `name` is how messages name the file. */
export function readNarration(path: string, name: string): NarrationFile | undefined {
  return readOwnJson(path, name, fileSchema);
}

/** The spoken and the skipped lines, in the script's order. */
export function keyedLinesOf({
  lines,
  skipped = [],
}: NarrationRecording): Pick<RecordedLine, 'key' | 'text'>[] {
  return [...skipped, ...lines.map(line => ({...line, at: line.start}))].sort(
    (a, b) => a.at - b.at,
  );
}
