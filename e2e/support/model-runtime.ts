import {mkdirSync, symlinkSync} from 'node:fs';
import {join} from 'node:path';
import type {Project} from './project.js';

/** Gives the project the `onnxruntime-node` that scripts/models.js has installed. */
export function linkRuntime(project: Project): void {
  const name = 'onnxruntime-node';
  mkdirSync(project.path('node_modules'), {recursive: true});
  symlinkSync(join(process.env.BACKLOT_TEST_RUNTIME!, name), project.path('node_modules', name));
}
