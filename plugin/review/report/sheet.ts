// Lays the stills of every locale beside those of the default one that show the same moment.
import type {Finding} from '../../../runtime/findings.js';
import type {Box, Still} from '../../../runtime/render/review/types.js';
import type {Job} from '../../render/run/jobs.js';
import type {JobName} from '../../render/types.js';
import {append, type Baseline} from '../baseline.js';
import type {Judged} from '../judge.js';
import type {TextKeys} from '../text-keys.js';
import type {Viewing} from '../viewing.js';

export interface Caption {
  text: string;
  key?: string;
  outline: Box;
  faults: Judged[];
}

export interface Figure {
  picture: string;
  size: {width: number; height: number};
  time: number;
  row?: number;
  captions: Caption[];
}

export interface Moment {
  project: string;
  scene: string;
  /** In the default locale, if it has this moment. */
  time: number;
  /** By locale. */
  figures: Map<string, Figure[]>;
}

export interface Report {
  /** The default one first. */
  locales: string[];
  moments: Moment[];
  /** By key, then by locale: what no picture shows, such as speech. */
  otherTexts: Map<string, Map<string, string>>;
  /** Those that no picture shows. */
  otherFindings: Finding[];
  failures: (JobName & {message: string})[];
}

export class Sheet {
  readonly #moments: (Moment & {order: number[]})[] = [];
  readonly #otherFindings: Finding[] = [];
  #projects = 0;
  #baseline!: Baseline;
  /** For each still of the baseline. */
  #rows: Moment[] = [];
  /** By the baseline's text: the stills in which it is new. */
  #stillsByText = new Map<number, number[]>();

  constructor(private readonly defaultLocale: string) {}

  /** Starts a project. */
  begin(baseline: Baseline): void {
    const {viewing} = baseline;
    this.#projects++;
    this.#baseline = baseline;
    this.#stillsByText = new Map();
    this.#rows = viewing.stills.map((still, index) => {
      for (const {appearance, isNew} of still.texts)
        if (isNew) append(this.#stillsByText, appearance, index);
      const moment = this.#addMoment(viewing, still);
      append(moment.figures, this.defaultLocale, figureOf(viewing, still, []));
      return moment;
    });
  }

  add(viewing: Viewing, judged: Judged[]): void {
    this.#otherFindings.push(
      ...judged.flatMap(({still, finding}) => (still === undefined ? finding : [])),
    );
    if (viewing === this.#baseline.viewing) return;
    const {locale, row = 1} = viewing.job;
    let last = -1;
    for (const [index, still] of viewing.stills.entries()) {
      const faults = judged.filter(({still}) => still === index);
      const match = this.#matchOf(viewing, still, last);
      last = match ?? last;
      // Five hundred rows would show the same five hundred times.
      if (!faults.length && (row > 1 || locale === this.defaultLocale)) continue;
      const moment = match === undefined ? this.#addMoment(viewing, still) : this.#rows[match]!;
      append(moment.figures, locale, figureOf(viewing, still, faults));
    }
  }

  finish(jobs: Job[], keys: Map<string, TextKeys>, failures: Report['failures']): Report {
    const locales = [...new Set([this.defaultLocale, ...jobs.map(({locale}) => locale)])];
    const moments = this.#moments.toSorted(
      (a, b) => a.order.map((value, at) => value - b.order[at]!).find(Boolean) ?? 0,
    );
    const otherTexts: Report['otherTexts'] = new Map();
    for (const locale of locales) {
      const figures = moments.flatMap(({figures}) => figures.get(locale) ?? []);
      const shown = new Set(figures.flatMap(({captions}) => captions.map(({key}) => key)));
      for (const key of keys.get(locale)?.entries.keys() ?? [])
        if (!shown.has(key)) otherTexts.set(key, new Map());
    }
    for (const [key, texts] of otherTexts)
      for (const [locale, {entries}] of keys)
        if (entries.get(key)?.isMissing === false) texts.set(locale, entries.get(key)!.text);
    return {locales, moments, otherTexts, otherFindings: this.#otherFindings, failures};
  }

  /** The baseline's still with the most of the same new texts. Of equals, the first after the last match. */
  #matchOf({texts}: Viewing, still: Still, last: number): number | undefined {
    const votes = new Map<number, number>();
    for (const {appearance} of still.texts.filter(({isNew}) => isNew)) {
      const counterparts = this.#baseline.counterpartsOf(texts[appearance]!);
      for (const index of new Set(counterparts.flatMap(at => this.#stillsByText.get(at) ?? [])))
        votes.set(index, (votes.get(index) ?? 0) + 1);
    }
    const distance = (index: number): number => Math.abs(index - last - 0.75);
    return [...votes].sort(([a, x], [b, y]) => y - x || distance(a) - distance(b))[0]?.[0];
  }

  #addMoment({job, scenes, fps}: Viewing, {scene, frame}: Still): Moment {
    const time = frame / fps;
    const order = [this.#projects, scenes.indexOf(scene), time];
    const moment = {
      project: job.project.name,
      scene,
      time,
      order,
      figures: new Map<string, Figure[]>(),
    };
    this.#moments.push(moment);
    return moment;
  }
}

function figureOf(
  {texts, fps, width, height, job}: Viewing,
  still: Still,
  faults: Judged[],
): Figure {
  const listed = new Set<string>();
  const captions = still.texts.flatMap(({appearance, outline, isNew}) => {
    const own = faults.filter(fault => fault.appearance === appearance);
    const {text, entry} = texts[appearance]!;
    const isWorthListing = isNew && !listed.has(text);
    listed.add(text);
    return isWorthListing || own.length ? {text, key: entry?.key, outline, faults: own} : [];
  });
  return {
    picture: still.picture,
    size: {width, height},
    time: still.frame / fps,
    row: job.row,
    captions,
  };
}
