import {expect, test} from 'vitest';
import type {BundledModule} from '../project/bundle.js';
import type {Trait} from '../bundle/module-traits.js';
import {SceneGraph} from './scene-graph.js';

const SCENES = ['a?scene', 'b?scene', 'c?scene'];
const PACKAGE = '/node_modules/physics/index.js';

function own(hash: string, imports: string[] = [], ...traits: Trait[]): BundledModule {
  return {hash, imports, traits: new Set(traits)};
}

function graphOf(changes: Record<string, BundledModule> = {}, clockReaders: string[] = []) {
  const modules = {
    entry: own('entry', ['project']),
    project: own('project', SCENES),
    'a?scene': own('a', ['left']),
    'b?scene': own('b', ['left', 'right']),
    'c?scene': own('c', ['right']),
    left: own('left'),
    right: own('right'),
    [PACKAGE]: {imports: []},
    ...changes,
  };
  return new SceneGraph(
    {modules: new Map(Object.entries(modules)), clockReaders: new Set(clockReaders)},
    SCENES.map(module => ({module})),
  );
}

function changed(before: SceneGraph, after: SceneGraph): number[] {
  return [0, 1, 2].filter(scene => before.hashOf([scene]) !== after.hashOf([scene]));
}

test('an edit reaches the scenes that import it', () => {
  expect(changed(graphOf(), graphOf({left: own('edited')}))).toEqual([0, 1]);
  expect(changed(graphOf(), graphOf({'c?scene': own('edited', ['right'])}))).toEqual([2]);
  expect(changed(graphOf(), graphOf({project: own('edited', SCENES)}))).toEqual([0, 1, 2]);
});

test('a module that patches a package counts for every scene', () => {
  const patched = (hash: string) => graphOf({left: own(hash, [], 'patchesPackage')});
  expect(changed(patched('one'), patched('two'))).toEqual([0, 1, 2]);
});

test('a patch in the project, such as a default highlighter, ties no scenes together', () => {
  const project = own('project', SCENES, 'patchesPackage');
  expect(changed(graphOf({project}), graphOf({project, left: own('edited')}))).toEqual([0, 1]);
});

test('scenes that share state are grouped, also by way of a third', () => {
  const all = [0, 1, 2];
  expect(graphOf().groups([])).toEqual([[], [], []]);
  expect(graphOf().groups(['right'])).toEqual([[], [1, 2], [1, 2]]);
  expect(graphOf().groups(['left', 'right'])).toEqual([all, all, all]);
  expect(graphOf({'c?scene': own('c', [], 'reachesOthers')}).groups([])).toEqual([all, all, all]);
});

test('an unknown package may hold state, and may read the clock', () => {
  const graph = graphOf({left: own('left', [PACKAGE])}, [PACKAGE]);
  expect(graph.groups([])).toEqual([[0, 1], [0, 1], []]);
  expect([0, 1, 2].map(scene => graph.has('readsClock', [scene]))).toEqual([true, true, false]);
});
