// ONNX Runtime is 300 MB, so the projects that run a model install it, not we.
import {createRequire} from 'node:module';
import {join} from 'node:path';
import {backlotError} from '../../runtime/errors.js';
import {isInstalled} from '../installed.js';

const PACKAGE = 'onnxruntime-node';

// With more than basic optimization, ONNX Runtime 1.25 cannot load a quantized merged decoder.
export const DECODER_SESSION = {logSeverityLevel: 3, graphOptimizationLevel: 'basic'};

export interface Tensor {
  data: Float32Array | BigInt64Array | Uint8Array;
  dims: readonly number[];
}

export interface Session {
  inputNames: readonly string[];
  outputNames: readonly string[];
  run(inputs: Record<string, Tensor>): Promise<Record<string, Tensor>>;
  release(): Promise<void>;
}

/** As much of the package as we use. */
export interface Onnx {
  Tensor: new (type: 'float32' | 'int64' | 'bool', data: Tensor['data'], dims: number[]) => Tensor;
  InferenceSession: {create(model: string | Uint8Array, options?: object): Promise<Session>};
}

/** `user` names the feature that needs it. */
export function loadOnnx(root: string, user: string): Onnx {
  if (isInstalled(PACKAGE, root)) return createRequire(join(root, 'package.json'))(PACKAGE) as Onnx;
  throw backlotError(
    'ERR_INVALID_OPTION',
    `${user} needs ${PACKAGE}. Run "npm install -D ${PACKAGE}".`,
  );
}

/** Makes a value inside a model one of its outputs. Two protobuf messages in a row are read as one. */
export function withOutput(model: Buffer, name: string): Buffer {
  const field = (tag: number, content: Buffer): Buffer =>
    Buffer.concat([Buffer.of(tag, content.length), content]);
  // The tags of `ModelProto.graph`, `GraphProto.output` and `ValueInfoProto.name`.
  return Buffer.concat([model, field(0x3a, field(0x62, field(0x0a, Buffer.from(name))))]);
}
