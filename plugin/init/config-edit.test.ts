import {expect, test} from 'vitest';
import {addPlugin, callsOurPlugin, pluginLines} from './config-edit.js';
import {ConfigSyntax} from './config-syntax.js';

const HOST = `import motionCanvas from '@motion-canvas/vite-plugin';`;
const HEAD = `${HOST}\n«import {backlot} from 'motion-backlot/vite';\n»`;
const CALL = 'backlot({cache: {capture: true}})';

function edited(text: string, name = 'vite.config.ts') {
  const config = new ConfigSyntax(text, name);
  return addPlugin(config, pluginLines(config, true));
}

// What the edit adds stands «between these».
const CONFIGS: Record<string, string> = {
  "Motion Canvas's starter": `import {defineConfig} from 'vite';
${HOST}
import ffmpeg from '@motion-canvas/ffmpeg';
«import {backlot} from 'motion-backlot/vite';
»
export default defineConfig({
  plugins: [
    motionCanvas(),
    ffmpeg(),
«    ${CALL},
»  ],
});
`,
  "Canvas Commons' starter": `import canvasCommons from '@canvas-commons/vite-plugin';
«import {backlot} from 'motion-backlot/vite';
»export default {plugins: [canvasCommons()«, ${CALL}»]};`,
  'tabs, double quotes, padded braces and no semicolons': `import { defineConfig } from "vite"
import mc from "@motion-canvas/vite-plugin" // it's CommonJS
«import { backlot } from "motion-backlot/vite"
»import paths from "./paths"

export default defineConfig({
\tplugins: [
\t\tmc.default({
\t\t\tproject: paths
\t\t})«,» // the projects, all of them (really)
\t\t// ffmpeg(),
«\t\tbacklot({ cache: { capture: true } })
»\t]
})`,
  'a comment between the last plugin and its comma': `${HEAD}export default {plugins: [
  motionCanvas() /* ] */,
«  ${CALL},
»]};`,
  'a bracket on the last line of a plugin': `${HEAD}export default {plugins: [motionCanvas({
  output: 'out',
})«, ${CALL}»]};`,
  'a list that closes after its last plugin': `${HEAD}export default {plugins: [
  motionCanvas()«,
  ${CALL}»]};`,
  'a function': `${HEAD}export default defineConfig(async ({mode}) => {
  const env = loadEnv(mode, '.');
  return {plugins: [...motionCanvas(), env.X && other()«, ${CALL}»,]};
});`,
  'a list for each command': `${HEAD}export default ({command}) => command === 'build'
  ? {plugins: [motionCanvas({buildForEditor: true})«, ${CALL}»]}
  : {plugins: [motionCanvas()«, ${CALL}»]};`,
  'two calls in one list': `${HEAD}export default {plugins: [a ? motionCanvas() : motionCanvas(b)«, ${CALL}»]};`,
  'plugins in a variable': `${HEAD}const plugins: PluginOption[] = [motionCanvas()«, ${CALL}»];
export default {plugins} satisfies UserConfig;`,
  'the plugin in a variable': `${HEAD}const video = motionCanvas() as Plugin[];
export default {video: a.video, plugins: [video, (other() as Plugin)«, ${CALL}»]};`,
  'no list': `${HEAD}export default {plugins: «[»motionCanvas()«, ${CALL}]»};`,
  'no list, in a variable': `${HEAD}const plugins = «[»motionCanvas()«, ${CALL}]»;
export default {plugins};`,
  push: `${HEAD}const list = [];
list.push(...motionCanvas()«, ${CALL}»);
export default {plugins: list};`,
  'a factory under another name': `import * as imported from '@motion-canvas/vite-plugin';
«import {backlot} from 'motion-backlot/vite';
»const create = (imported as any).default.default ?? imported.default;
export default {plugins: [create()«, ${CALL}»]};`,
  'a helper that finds the factory': `${HEAD}export default {plugins: [interop(motionCanvas)()«, ${CALL}»]};`,
  CommonJS: `'use strict';
const {default: motionCanvas} = require('@motion-canvas/vite-plugin');
«const {backlot} = require('motion-backlot/vite');
»
/** @type {import('vite').UserConfig} */
module.exports = {plugins: [motionCanvas()«, ${CALL}»]};`,
  'CommonJS with no variable': `// @ts-check

«const {backlot} = require('motion-backlot/vite');

»/** @type {import('vite').UserConfig} */
module.exports = {plugins: [require('@motion-canvas/vite-plugin').default()«, ${CALL}»]};`,
  "TypeScript's CommonJS": `import mc = require('@motion-canvas/vite-plugin');
«const {backlot} = require('motion-backlot/vite');
»export = {plugins: [mc.default()«, ${CALL}»]};`,
  createRequire: `import {createRequire} from 'node:module';
«import {backlot} from 'motion-backlot/vite';
»const require = createRequire(import.meta.url);
const mc = require('@motion-canvas/vite-plugin').default;
export default {plugins: [mc()«, ${CALL}»]};`,
  'a dynamic import': `«import {backlot} from 'motion-backlot/vite';

»export default async () => {
  const {default: mc} = await import('@motion-canvas/vite-plugin');
  return {plugins: [mc.default()«, ${CALL}»]};
};`,
  'our name taken': `${HOST}
«import {backlot as backlotPlugin} from 'motion-backlot/vite';
»const backlot = './backlot.ts';
export default {plugins: [motionCanvas({project: backlot})«, backlotPlugin({cache: {capture: true}})»]};`,
  'our import, with the call commented out': `${HOST}
import ours from 'motion-backlot/vite';
export default {plugins: [motionCanvas()«, ours({cache: {capture: true}})» /* ours() */]};`,
};

test.each(Object.entries(CONFIGS))('%s', (_, marked) => {
  for (const lineEnd of ['\n', '\r\n']) {
    const text = marked.replaceAll('\n', lineEnd);
    const [before, after] = [text.replace(/«[^»]*»/g, ''), text.replace(/[«»]/g, '')];
    expect(edited(before)).toBe(after);
    const isPresent = (text: string) => callsOurPlugin(new ConfigSyntax(text, 'vite.config.ts'));
    expect([isPresent(before), isPresent(after)]).toEqual([false, true]);
  }
});

test.each([
  `export {default} from '../shared/vite.config';`,
  `${HOST} export default makeConfig(motionCanvas());`,
  `${HOST} const video = () => motionCanvas(); export default {plugins: [video()]};`,
  `${HOST} export default {plugins: [/* motionCanvas() */]};`,
  `${HOST} export default a ? {plugins: [motionCanvas()]} : wrap(motionCanvas());`,
])('it does not guess in: %s', text => {
  expect(edited(text)).toBeUndefined();
});
