import {films, render} from '../support/cli.js';
import {packetsOf} from '../support/decode.js';
import {expect, test} from '../support/fixtures.js';
import {createProject} from '../support/project.js';

const FILM = films({film: {scenes: ['view.add(<Rect size={40} fill="red" />); yield;']}});

test('a project renders in a folder with spaces and non-Latin letters', async ({own}) => {
  const project = createProject(FILM, own(createProject()).path('Мои видео 動画'));
  await render(project, '');
  expect(packetsOf(project.path('output/film.en.mp4')).length).toBeGreaterThan(0);
});

test('a folder whose name Vite cannot load from is named as the cause', async ({own}) => {
  const project = createProject(FILM, own(createProject()).path('take #2'));
  const [report] = await render(project, '', 1);
  expect(report!.error!.message).toMatch(/takes "#" for the end of a path\. Rename "take #2"\.$/);
});
