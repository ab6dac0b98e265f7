// Progress goes to stderr, so that stdout holds only results.
const BAR_WIDTH = 24;
const PLAIN_INTERVAL = 10_000;

type Terminal = Pick<NodeJS.WriteStream, 'write'> & {isTTY?: boolean; columns?: number};

/** One line that is redrawn on a terminal, and a plain line now and then anywhere else. */
export class Progress {
  readonly #isLive: boolean;
  readonly #warned = new Set<string>();
  #start?: {at: number; done: number; total: number};
  #printedAt = 0;

  constructor(
    private readonly stream: Terminal = process.stderr,
    env = process.env,
    private readonly now = Date.now,
  ) {
    this.#isLive = !!stream.isTTY && !env.CI;
  }

  update(label: string, done: number, total: number, detail = ''): void {
    const at = this.now();
    if (this.#start?.total !== total || done < this.#start.done) this.#start = {at, done, total};
    const pace = (at - this.#start.at) / (done - this.#start.done);
    const left = Number.isFinite(pace)
      ? `, ${describeSeconds(((total - done) * pace) / 1000)} left`
      : '';
    const figures = `${done}/${total}${detail}${left}`;
    if (this.#isLive) {
      const filled = Math.floor((done / total) * BAR_WIDTH);
      const line = `${label} ${'█'.repeat(filled).padEnd(BAR_WIDTH, '░')} ${figures}`;
      this.stream.write(`\r\x1b[K${line.slice(0, (this.stream.columns || 80) - 1)}`);
    } else if (at - this.#printedAt >= PLAIN_INTERVAL) {
      this.#printedAt = at;
      this.stream.write(`${label} ${figures}\n`);
    }
  }

  /** Takes the bar away, and times the next one afresh. */
  end(): void {
    this.#start = undefined;
    this.#printedAt = 0;
    if (this.#isLive) this.stream.write('\r\x1b[K');
  }

  log(message: string): void {
    this.stream.write(`${this.#isLive ? '\r\x1b[K' : ''}${message}\n`);
  }

  readonly warnOnce = (message: string): void => {
    if (!this.#warned.has(message)) this.log(message);
    this.#warned.add(message);
  };
}

export function describeSeconds(seconds: number): string {
  const whole = Math.ceil(seconds);
  return whole < 60 ? `${whole} s` : `${Math.floor(whole / 60)} min ${whole % 60} s`;
}
