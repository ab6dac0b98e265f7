// Tells the nodes of Canvas Commons from those of Motion Canvas, and names what the fork has renamed.

const NODE_NAME = /* @__PURE__ */ Symbol.for('@motion-canvas/2d/nodeName');
const NODE_NAME_IN_FORK = /* @__PURE__ */ Symbol.for('@canvas-commons/2d/nodeName');

/** For a node, or the prototype of its class. */
export function isOfFork(node: object): boolean {
  return NODE_NAME_IN_FORK in node;
}

/** What `@nodeName` has called the class of this prototype. Undefined if it only inherits a name. */
export function ownNodeName(prototype: object): string | undefined {
  const key = isOfFork(prototype) ? NODE_NAME_IN_FORK : NODE_NAME;
  return Object.hasOwn(prototype, key) ? (Reflect.get(prototype, key) as string) : undefined;
}

/** The property that says which point of a layout stands at its position. */
export function anchorNameOf(node: object): 'anchor' | 'offset' {
  return isOfFork(node) ? 'anchor' : 'offset';
}
