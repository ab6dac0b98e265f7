export class Timer {
  /** Gives an id for `cancel`. */
  schedule(callback: () => unknown, delay: number): unknown {
    return setTimeout(callback, delay);
  }

  cancel(id: unknown): void {
    clearTimeout(id as number);
  }

  now(): number {
    return Date.now();
  }

  waitFor(delay: number): Promise<void> {
    return new Promise(resolve => this.schedule(resolve, delay));
  }
}

/** A clock that starts at 0 and moves only when told to. */
export class TestTimer extends Timer {
  private time = 0;
  /** Soonest first. */
  private tasks: {time: number; callback: () => unknown}[] = [];

  override schedule(callback: () => unknown, delay: number): unknown {
    const task = {time: this.time + delay, callback};
    this.tasks = [...this.tasks, task].sort((a, b) => a.time - b.time);
    return task;
  }

  override cancel(id: unknown): void {
    this.tasks = this.tasks.filter(task => task !== id);
  }

  override now(): number {
    return this.time;
  }

  /** Jumps to the next task and runs it. */
  async next(): Promise<void> {
    const task = this.tasks.shift();
    if (!task) return;
    this.time = task.time;
    // Not awaited, since it may itself wait on this clock. What it unblocks gets a turn instead.
    task.callback();
    await new Timer().waitFor(0);
  }

  async fastForward(duration: number): Promise<void> {
    const end = this.time + duration;
    while (this.tasks[0] && this.tasks[0].time <= end) await this.next();
    this.time = end;
  }

  /** Up to the last task that is scheduled now. */
  fastForwardToLast(): Promise<void> {
    return this.fastForward(Math.max(this.time, ...this.tasks.map(({time}) => time)) - this.time);
  }
}
