// The reviews of one `localize`: one to measure the original, and those between the rounds of shortening.
import * as v from 'valibot';
import {describeCount} from '../../runtime/units.js';
import type {Context} from '../context.js';
import {reviewSchema} from '../render/options.js';
import type {RunHost} from '../render/run/run-host.js';
import {review, type Reviewed} from '../review/review.js';
import {Estimate} from '../speech/estimate.js';
import type {Mender} from './mend.js';
import type {Listeners, Localizing} from './options.js';

const MOST_ROUNDS = 3;

interface Selection {
  locale: string[];
  project?: string;
  scene?: string;
}

export class Reviews {
  #rounds = 0;

  constructor(
    private readonly host: RunHost,
    private readonly context: Context,
    private readonly options: Localizing,
    private readonly listeners: Listeners,
  ) {}

  /** How many characters fit in the place of each text on screen, by key. */
  async measureRooms(): Promise<Map<string, number>> {
    const locale = [this.context.dictionaries.defaultLocale];
    return (await this.#look({locale}, this.#holdPaidSpeech())).rooms;
  }

  /** Gives the first review and the last. Speech that costs money is bought once the texts have settled by its estimate. */
  async settle(locale: string[], mender: Mender): Promise<{first: Reviewed; last: Reviewed}> {
    const estimate = this.#holdPaidSpeech();
    const first = await this.#look({locale}, estimate);
    const lines = estimate?.lines ?? [];
    let heard = first;
    if (lines.length) {
      const characters = lines.reduce((sum, line) => sum + line.characters, 0);
      this.listeners.warn(
        `The speech will take about ${describeCount(lines.length, 'line')} of ${describeCount(characters, 'character')}.`,
      );
      // One round is kept for what only the real voice shows.
      await this.#mend(first, mender, MOST_ROUNDS - 1, estimate);
      heard = await this.#look({locale});
    }
    const hasChanged = await this.#mend(heard, mender, MOST_ROUNDS);
    return {first, last: hasChanged ? await this.#look({locale}) : heard};
  }

  /** False if no text has changed. */
  async #mend(
    {findings}: Reviewed,
    mender: Mender,
    mostRounds: number,
    estimate?: Estimate,
  ): Promise<boolean> {
    const before = this.#rounds;
    for (; this.#rounds < mostRounds; this.#rounds++) {
      const next = await mender.mend(
        findings,
        async part => (await this.#look(part, estimate)).findings,
      );
      if (!next) break;
      findings = next;
    }
    return this.#rounds > before;
  }

  #holdPaidSpeech(): Estimate | undefined {
    const {provider = 'espeak'} = this.context.options.speech;
    return provider === 'espeak' || provider === 'piper' ? undefined : new Estimate();
  }

  #look(selection: Selection, estimate?: Estimate): Promise<Reviewed> {
    const options = v.parse(v.object(reviewSchema.entries), {
      ...this.options,
      ...selection,
      out: undefined,
    });
    return this.host.run(options, run => {
      if (estimate) run.server.holdSpeech(estimate);
      return review(run, options, ({project, done, total, unit}) =>
        this.listeners.onProgress(
          `Reviewing ${selection.scene ?? project}`,
          done,
          total,
          ` ${unit}`,
        ),
      );
    });
  }
}
