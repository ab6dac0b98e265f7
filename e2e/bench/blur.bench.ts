import {cli, films} from '../support/cli.js';
import {test} from '../support/fixtures.js';
import {createProject} from '../support/project.js';
import {race, report, timed} from './measure.js';

const ROUNDS = Number(process.env.ROUNDS ?? 1);
const LINE = `view.fill('#14162b');
  const line = <Txt text="A line of text" fill="white" fontSize={120} x={-600} />;
  view.add(line);`;

const SCENES = {
  'nothing moves, for 20 s': 'yield* waitFor(20);',
  'a line moves in every frame, for 4 s': 'yield* line.x(600, 4);',
  'every pixel changes in every frame, for 4 s': `yield* view.fill('#e0a020', 4, t => (t * 40) % 1);`,
};

for (const [name, code] of Object.entries(SCENES)) {
  test(`motion blur where ${name}`, async ({own}) => {
    const film = {scenes: [LINE + code], fps: 30, shared: {size: {x: 1920, y: 1080}}};
    const project = own(createProject(films({film})));
    await cli(project, 'still --at 0');
    const time = (flags: string) => () => timed(() => cli(project, `render --fresh ${flags}`));
    const times = await race(
      ROUNDS,
      {'sharp ms': time(''), 'blurred ms': time('--motion-blur 8')},
      0,
    );
    const ratio = times['blurred ms'] / times['sharp ms'];
    report(`--motion-blur 8 where ${name}`, ratio, '× the time', '1 where nothing moves', times);
  });
}
