import {gzipSync} from 'node:zlib';
import {build, type PluginOption, type Rollup} from 'vite';
import {createProject} from '../support/project.js';

function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]!;
}

export async function timed(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Runs the contenders in turns, so that drift hits them alike, and gives each one's median. */
export async function race<Name extends string>(
  rounds: number,
  contenders: Record<Name, (round: number) => Promise<number> | number>,
  warmUps = 1,
): Promise<Record<Name, number>> {
  const names = Object.keys(contenders) as Name[];
  const results = names.map((): number[] => []);
  for (let round = 0; round < warmUps + rounds; round++) {
    for (const [index, name] of names.entries())
      results[index]!.push(await contenders[name](round));
  }
  const medians = names.map((name, index) => [name, median(results[index]!.slice(warmUps))]);
  return Object.fromEntries(medians);
}

export function report(what: string, figure: number, unit: string, goal: string, parts = {}): void {
  const round = (value: number) => Number(value.toPrecision(3));
  const detail = Object.entries<number>(parts).map(([name, value]) => `${name} ${round(value)}`);
  console.log(`\n${what}: ${round(figure)}${unit} (goal: ${goal})  ${detail.join(', ')}`);
}

/** The gzipped kB of every script in a minified Vite build of `source`. */
export async function bundleSize(source: string, plugins: PluginOption[] = []): Promise<number> {
  const project = createProject({'main.js': source});
  try {
    const {output} = (await build({
      root: project.root,
      configFile: false,
      logLevel: 'error',
      plugins,
      build: {
        write: false,
        rollupOptions: {input: project.path('main.js'), preserveEntrySignatures: 'strict'},
      },
    })) as Rollup.RollupOutput;
    const sizes = output.map(file => (file.type === 'chunk' ? gzipSync(file.code).length : 0));
    return sizes.reduce((sum, size) => sum + size) / 1000;
  } finally {
    project.remove();
  }
}
