// A script with markers in the place of its texts.
import {backlotError} from '../../runtime/errors.js';
import type {Replacement} from '../files/editable-file.js';
import type {Dictionaries} from '../translate/dictionaries.js';
import {findMarkers} from '../translate/markers.js';
import {applyEdits} from '../translate/source.js';
import type {Scope} from './flow/scope.js';
import type {Module} from './modules.js';
import {editsFor, type Rewrite} from './rewrite.js';
import {sentenceEdits, type Sentence} from './sentence.js';
import {importFormatters, styleOf} from './source-style.js';

export interface SentenceRewrite {
  sentence: Sentence;
  scope: Scope;
  marker: string;
}

export function rewriteModule(
  module: Module,
  rewrites: (Rewrite | SentenceRewrite)[],
  {options}: Dictionaries,
): Replacement {
  const style = styleOf(module);
  const texts = rewrites.filter(rewrite => 'message' in rewrite);
  const sentences = rewrites.filter(rewrite => 'sentence' in rewrite);
  const callers = {
    format: texts.filter(({message}) => message.placeholders.length).map(({scope}) => scope),
    formatRich: sentences.map(({scope}) => scope),
  };
  const {names, edits: imports} = importFormatters(module, callers, style);
  const edits = [
    ...imports,
    ...sentences.flatMap(({sentence, marker}) =>
      sentenceEdits(sentence, marker, style, names.formatRich),
    ),
    ...texts.flatMap(rewrite => editsFor(rewrite, style, names.format)),
  ];
  const text = applyEdits(
    module.text,
    edits.sort((a, b) => a.start - b.start || a.end - b.end),
  );

  const {path, name} = module;
  const markers = findMarkers(text, options);
  if (markers.length !== module.markers.length + rewrites.length) {
    throw backlotError(
      'ERR_MARKER',
      `${name}: the new markers would run into the code around them, so nothing was changed. Check translate.pattern, or name paths that leave this file out.`,
      {file: name},
    );
  }
  return {path, name, bytes: module.encode(text)};
}
