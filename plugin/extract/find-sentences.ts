// Chooses the elements whose children become one message.
import {LONE_SPACE} from '../../runtime/i18n/tags.js';
import type {Text} from './flow/cell.js';
import type {Program, Scope} from './flow/scope.js';
import type {Keys} from './keys.js';
import {toSentence, type Sentence} from './sentence.js';
import {hasMarker, isIgnored, reasonToLeave} from './verdict.js';

/** The pieces of any other element are extracted one by one. */
export function findSentences(program: Program, keys: Keys): Map<Sentence, Scope> {
  const texts = new Map([...program.texts.keys()].map(text => [text.node, text]));
  const taken = new Set<Text>();
  const canMove = (piece: Text): boolean =>
    !!piece.isShown &&
    !taken.has(piece) &&
    !hasMarker(piece) &&
    !isIgnored(piece) &&
    !reasonToLeave(piece, program);

  const sentences = new Map<Sentence, Scope>();
  // From the outside in, since a sentence takes in the elements that it holds.
  for (const [group, scope] of [...program.groups].sort(
    ([a], [b]) => a.node.start! - b.node.start!,
  )) {
    if (!group.isShown || group.use) continue;
    const sentence = toSentence(group, texts, program.changedNames.get(group.module)!);
    if (!sentence?.pieces.every(canMove) || !keys.canHold(sentence.text)) continue;
    sentence.pieces.forEach(piece => taken.add(piece));
    sentences.set(sentence, scope);
  }
  return sentences;
}

export function noteFor({text}: Sentence): string | undefined {
  return text.includes(LONE_SPACE)
    ? `${LONE_SPACE} is a space. You may write a plain one, or none.`
    : undefined;
}
