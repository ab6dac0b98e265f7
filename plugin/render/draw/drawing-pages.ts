// The pages that draw a video's segments. Each has run the scenes once and drawn no earlier frame,
// so a segment that comes out as planned there does not depend on what was drawn before it.
import type {JobPage} from '../pages/job-page.js';
import type {PageLimit, Permit} from '../pages/page-limit.js';
import type {PlannedSegment, Play} from '../plan/plan.js';
import type {PacketFile} from '../store/packet-file.js';
import type {Drawer} from './draw-video.js';

export class DrawingPages implements Drawer {
  readonly drawsAlong = true;
  readonly #pages: JobPage[];
  readonly #idle: JobPage[];
  /** Segments go out in order, so that each page only ever plays forward. */
  readonly #waiting: ((page: JobPage) => void)[] = [];
  readonly #permits: Permit[] = [];

  /** The first page draws on its job's permit. */
  constructor(
    private readonly createPage: () => JobPage,
    private readonly limit: PageLimit,
    private readonly play: Play,
  ) {
    this.#pages = [createPage()];
    this.#idle = [...this.#pages];
  }

  /** Lets the first page run the scenes while the plan is being made. */
  warmUp(lengths: number[]): void {
    // What fails here fails again when there is something to draw.
    this.#pages[0]!.use(page => page.call('prepare', {lengths})).catch(() => undefined);
  }

  async draw({segment, fingerprints}: PlannedSegment): Promise<PacketFile | undefined> {
    const jobPage = this.#idle.shift() ?? (await this.#nextFreePage());
    try {
      const task = {...segment, expected: fingerprints, encode: true};
      return (await jobPage.use(page => this.play(page, task))).file;
    } finally {
      this.#handOn(jobPage);
    }
  }

  async close(): Promise<void> {
    for (const permit of this.#permits) permit.release();
    await Promise.all(this.#pages.map(page => page.close()));
  }

  #nextFreePage(): Promise<JobPage> {
    if (this.#permits.length < this.limit.count - 1) {
      const permit = this.limit.permit();
      this.#permits.push(permit);
      void permit.acquire().then(() => {
        this.#pages.push(this.createPage());
        this.#handOn(this.#pages.at(-1)!);
      });
    }
    return new Promise(resolve => this.#waiting.push(resolve));
  }

  #handOn(page: JobPage): void {
    if (this.#waiting.length) this.#waiting.shift()!(page);
    else this.#idle.push(page);
  }
}
