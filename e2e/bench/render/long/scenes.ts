// The twelve scenes of the long video: a talk on how video is compressed.

export interface LongScene {
  name: string;
  heading: string;
  setup: string;
  /** Each lasts one `MOVE`. The picture then stands still until a time event. */
  steps: [string, string, string, string];
}

const note = (key: string): string => `note(view, '<< ${key} | translate >>')`;
const literal = JSON.stringify;

function flow(name: string, heading: string, labels: string[]): LongScene {
  return {
    name,
    heading,
    setup: `const cards = ${literal(labels)}.map((label, n) => <Card label={label} x={n * 440 - 660} />);
      const arrows = range(3).map(n => <Arrow points={[[n * 440 - 500, 0], [n * 440 - 380, 0]]} end={0} />);
      view.add([...arrows, ...cards]);`,
    steps: [
      'stagger(cards, (card, time) => card.pop(time))',
      'stagger(arrows, (arrow, time) => arrow.end(1, time))',
      `all(cards[2].stroke(theme.warm, MOVE), cards[2].y(-60, MOVE), ${note(name)})`,
      'stagger(cards, (card, time) => all(card.y(0, time), card.stroke(theme.good, time)))',
    ],
  };
}

function points(name: string, heading: string, lines: string[]): LongScene {
  return {
    name,
    heading,
    setup: `const lines = ${literal(lines)}.map(line => <Text text={line} opacity={0} />);
      const panel = <Panel direction="column" gap={36} width={1200} opacity={0}>{lines}</Panel>;
      view.add(panel);`,
    steps: [
      'all(panel.opacity(1, MOVE), lines[0].opacity(1, MOVE))',
      'stagger(lines.slice(1), (line, time) => line.opacity(1, time))',
      `all(lines[1].fill(theme.cool, MOVE), ${note(name)})`,
      'panel.scale(0.8, MOVE)',
    ],
  };
}

function listing(name: string, heading: string, before: string, after: string): LongScene {
  return {
    name,
    heading,
    setup: `const code = <Listing code="" />;
      view.add(<Panel minWidth={1200} minHeight={480}>{code}</Panel>);`,
    steps: [
      `code.code(${literal(before)}, MOVE)`,
      `all(code.selection(lines(1, 2), MOVE), ${note(name)})`,
      `code.code(${literal(after)}, MOVE)`,
      'code.selection(DEFAULT, MOVE)',
    ],
  };
}

function formula(name: string, heading: string, before: string[], after: string[]): LongScene {
  return {
    name,
    heading,
    setup: `const formula = <Formula tex={${literal(before)}} opacity={0} />;
      const frame = <Rect size={[1500, 320]} radius={24} stroke={theme.cool} lineWidth={6} end={0} />;
      view.add([frame, formula]);`,
    steps: [
      'formula.opacity(1, MOVE)',
      `formula.tex(${literal(after)}, MOVE)`,
      `all(frame.end(1, MOVE), ${note(name)})`,
      'all(formula.y(-80, MOVE), frame.y(-80, MOVE))',
    ],
  };
}

function plot(name: string, heading: string, curve: string): LongScene {
  return {
    name,
    heading,
    setup: `const plot = new Plot(${curve});
      view.add([plot, <Text text={() => 'k = ' + plot.shape().toFixed(2)} position={[600, -340]} />]);`,
    steps: [
      'plot.shown(1, MOVE)',
      'plot.shape(4, MOVE)',
      `all(plot.shape(2, MOVE), ${note(name)})`,
      'plot.scale(0.85, MOVE)',
    ],
  };
}

function grid(name: string, heading: string, aside: string): LongScene {
  return {
    name,
    heading,
    setup: `const random = useRandom();
      const cells = range(64).map(n => (
        <Rect size={76} radius={8} x={(n % 8) * 84 - 294} y={(n >> 3) * 84 - 294} scale={0}
          fill={Color.lerp(theme.panel, theme.cool, random.nextFloat())} />
      ));
      view.add(cells);`,
    steps: [
      'stagger(cells, (cell, time) => cell.scale(1, time))',
      `all(stagger(cells, (cell, time, n) => cell.opacity((n % 8) + (n >> 3) < 6 ? 1 : 0.2, time)), ${note(name)})`,
      `all(stagger(cells, (cell, time) => cell.radius(38, time)), note(view, '${aside}'))`,
      'stagger(cells, (cell, time) => cell.fill(theme.warm, time))',
    ],
  };
}

export const SCENES: LongScene[] = [
  points('intro', 'Why video is small', [
    'An hour of raw frames fills a disk',
    'Neighbouring pixels look alike',
    'So do neighbouring frames',
    'The eye forgives the rest',
  ]),
  flow('encoder', 'Inside an encoder', ['Predict', 'Transform', 'Quantize', 'Pack']),
  formula(
    'colour',
    'Brightness first',
    ['Y', '=', 'aR', '+', 'bG', '+', 'cB'],
    ['Y', '=', '0.21R', '+', '0.72G', '+', '0.07B'],
  ),
  plot(
    'waves',
    'A row of pixels as waves',
    '(x, k) => 0.5 + 0.4 * Math.cos(x * k * 9) * Math.exp(-x)',
  ),
  formula(
    'cosines',
    'The cosine transform',
    ['X_k', '=', '\\sum_n', 'x_n', 'w_{kn}'],
    ['X_k', '=', '\\sum_n', 'x_n', '\\text{cos}\\frac{\\pi k (2n+1)}{2N}'],
  ),
  grid('blocks', 'Eight by eight', 'Most of these are tiny'),
  listing(
    'rounding',
    'Throwing detail away',
    'function quantize(block, step) {\n  const levels = block.map(x => x / step);\n  return levels.map(Math.round);\n}',
    'function quantize(block, steps) {\n  const levels = block.map((x, n) => x / steps[n]);\n  const kept = levels.map(Math.round);\n  return trimZeros(kept);\n}',
  ),
  plot('quality', 'What a bit buys', '(x, k) => 0.95 * (1 - Math.exp(-x * k * 2))'),
  listing(
    'search',
    'Finding the motion',
    'let best = null;\nfor (const move of nearby(16))\n  best = cheaper(best, cost(block, move));\nreturn best;',
    'let best = guessFrom(neighbours);\nfor (const move of diamond(best))\n  best = cheaper(best, cost(block, move));\nreturn refine(best, 0.25);',
  ),
  grid('skipping', 'Blocks that stay', 'A skipped block is nearly free'),
  flow('decoder', 'And back again', ['Unpack', 'Scale', 'Invert', 'Show']),
  points('summary', 'What to keep', [
    'Predict what you can',
    'Send only the difference',
    'Round what no one sees',
    'Give short codes to common values',
  ]),
];
