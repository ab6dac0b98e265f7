// What Motion Canvas's Vite plugin does without documenting it. Pure, since the server imports it.

/** Members for a Vite plugin, which have this module loaded into every project. Each host reads its own key. */
export function withEntryPoint(entryPoint: string): object {
  return {
    [Symbol.for('@motion-canvas/vite-plugin/PLUGIN_OPTIONS')]: {entryPoint},
    [Symbol.for('@canvas-commons/vite-plugin/PLUGIN_OPTIONS')]: {entryPoint},
  };
}

const PROJECT_QUERY = '?project';

/** It makes each of its projects an input of the build. */
export function projectPathsIn(input: unknown): string[] {
  return Object.values((input ?? {}) as Record<string, string>)
    .filter(path => path.endsWith(PROJECT_QUERY))
    .map(path => path.slice(0, -PROJECT_QUERY.length));
}

/** Undefined for the id of any other module. */
export function projectPathOf(id: string): string | undefined {
  return /[?&]project\b/.test(id) ? id.split('?')[0] : undefined;
}

export function isSceneImport(id: string): boolean {
  return /[?&]scene\b/.test(id);
}

/** Stands in for its `?scene` module, whose loader creates and saves `.meta` files. `meta` is code. */
export function sceneModule(name: string, id: string, meta: string, core: string): string {
  return `
    import {ValueDispatcher} from '${core}';
    import description from ${JSON.stringify(`./${name}`)};
    description.name = ${JSON.stringify(name)};
    description.backlotModule = ${JSON.stringify(id)};
    description.meta.set(${meta});
    description.onReplaced ??= new ValueDispatcher(description.config);
    export default description;`;
}

/** The `id` that a scene's description was given above. */
export function moduleOf(description: object): string | undefined {
  return (description as {backlotModule?: string}).backlotModule;
}

/** What `<Latex>`, `<CodeBlock>` and highlighters import. Together they are most of `@motion-canvas/2d`. */
export const HEAVY_DEPENDENCIES = ['mathjax-full', 'code-fns', '@codemirror/language'];
