// A node runs its shaders as it is drawn. This has it say what it would run instead, so that a frame
// which is not painted runs none.
import {Node} from '@motion-canvas/2d';
import {useScene, type Scene} from '@motion-canvas/core';

type Shaders = Scene['shaders'];
type Gl = WebGL2RenderingContext;

// What `Shaders.getProgram` sets. They follow from the render's settings.
const SET_BY_HOST = ['sourceTexture', 'destinationTexture', 'resolution', 'deltaTime', 'framerate'];
const UNSEEN = Symbol('unseen');

export interface ShaderPlan {
  /** The programs and the values of their uniforms, as texts, numbers and lists. */
  description: unknown[];
  readsSource: boolean;
  readsDestination: boolean;
  run: () => void;
}

export interface ShaderRun {
  output: Gl['canvas'];
  source: HTMLCanvasElement;
  destination: HTMLCanvasElement;
  /** Absent if the shaders use WebGL in ways of their own. They are then about to run as usual. */
  plan?: ShaderPlan;
}

interface NodeInternals {
  cacheCanvas: (this: Node) => CanvasRenderingContext2D;
  shaderCanvas: (this: Node, destination: HTMLCanvasElement, source: HTMLCanvasElement) => unknown;
}

/** With the locations of the uniforms that it really reads. */
type Program = Map<string, WebGLUniformLocation | null>;

const prototype = Node.prototype as unknown as NodeInternals;
const programs = new Map<string, Program>();
let sharedGl: Gl | undefined;

/** A node with opacity, a filter, a shadow or a shader is drawn on a canvas of its own first. */
export function onCacheCanvas(listener: (context: CanvasRenderingContext2D) => void): void {
  const {cacheCanvas} = prototype;
  prototype.cacheCanvas = function (): CanvasRenderingContext2D {
    const context = cacheCanvas.call(this);
    listener(context);
    return context;
  };
}

export function onShaderRun(listener: (run: ShaderRun) => void): void {
  const {shaderCanvas} = prototype;
  prototype.shaderCanvas = function (destination, source): unknown {
    if (!this.shaders().length) return null;
    const scene = useScene();
    const gl = (sharedGl ??= scene.shaders.getGL());
    const draw = (): unknown => shaderCanvas.call(this, destination, source);
    const hasOwnCalls =
      gl.isEnabled(gl.BLEND) || this.shaders().some(({setup, teardown}) => setup ?? teardown);
    const plan = hasOwnCalls ? undefined : planOf(scene, gl, draw);
    listener({output: gl.canvas, source, destination, plan});
    return plan ? gl.canvas : draw();
  };
}

/** Runs `draw` against stand-ins that only take notes. */
function planOf(scene: Scene, gl: Gl, draw: () => unknown): ShaderPlan | undefined {
  const {shaders} = scene;
  // Another scene may have had the context meanwhile.
  const steps: (() => unknown)[] = [() => shaders.getGL()];
  const plan: ShaderPlan = {
    description: [],
    readsSource: false,
    readsDestination: false,
    run: () => steps.forEach(step => step()),
  };
  let program: Program | null = null;
  /** One that is left out keeps the value that another node gave it. */
  let unset = new Set<string>();
  let isSeen = true;

  function setUniform(method: string, name: string | null, ...given: unknown[]): void {
    if (name === null) return;
    const location = program!.get(name);
    const values = given.map(value => (Object(value) === value ? [...(value as number[])] : value));
    unset.delete(name);
    plan.description.push(method, name, values);
    const set = Reflect.get(gl, method) as () => void;
    steps.push(() => Reflect.apply(set, gl, [location, ...values]));
  }

  const notingGl = new Proxy(gl, {
    get(_, member: string): unknown {
      if (member === 'canvas') return gl.canvas;
      if (member === 'getUniformLocation')
        return (_program: unknown, name: string) => (program!.has(name) ? name : null);
      if (/^uniform(Matrix|\d)/.test(member)) return setUniform.bind(null, member);
      // eslint-disable-next-line @typescript-eslint/only-throw-error -- caught below
      throw UNSEEN;
    },
  });
  const notingShaders: Partial<Shaders> = {
    getGL: () => notingGl,
    // An upload takes as long as a simple shader, so one that is not read is left out.
    copyTextures: (destination, source) =>
      void steps.push(() =>
        shaders.copyTextures(
          plan.readsDestination ? destination : new ImageData(1, 1),
          plan.readsSource ? source : new ImageData(1, 1),
        ),
      ),
    clear: () => void steps.push(() => shaders.clear()),
    getProgram(fragment) {
      if (!(program = programOf(shaders, gl, fragment))) return null;
      unset = new Set([...program.keys()].filter(name => !SET_BY_HOST.includes(name)));
      plan.readsSource ||= program.has('sourceTexture');
      plan.readsDestination ||= program.has('destinationTexture');
      plan.description.push(fragment);
      steps.push(() => shaders.getProgram(fragment));
      return program;
    },
    render() {
      isSeen &&= !unset.size;
      steps.push(() => shaders.render());
    },
  };

  Object.assign(scene, {shaders: notingShaders});
  try {
    draw();
    return isSeen ? plan : undefined;
  } catch (error) {
    if (error !== UNSEEN) throw error;
    return undefined;
  } finally {
    Object.assign(scene, {shaders});
  }
}

/** Null if it does not compile, which Motion Canvas logs. */
function programOf(shaders: Shaders, gl: Gl, fragment: string): Program | null {
  if (!programs.has(fragment)) {
    const linked = shaders.getProgram(fragment);
    if (!linked) return null;
    const length = gl.getProgramParameter(linked, gl.ACTIVE_UNIFORMS) as number;
    const names = Array.from({length}, (_, index) => gl.getActiveUniform(linked, index)!.name);
    programs.set(fragment, new Map(names.map(name => [name, gl.getUniformLocation(linked, name)])));
  }
  return programs.get(fragment)!;
}
