// For engines that know only sentences. A message becomes one sentence for each of its forms, in which
// placeholders, tags and glossary terms are slots, and their translations become a message again.
import {
  isLiteralElement,
  isPluralElement,
  isPoundElement,
} from '@formatjs/icu-messageformat-parser';
import {noText, type Batch, type NoText} from './engine.js';
import {fixedFor, patternOfTerms, type Terms} from './glossary.js';
import {isChoice, parseMessage, pluralSamples, type Elements} from './messages.js';

/** `shown` is what the engine may read in its place, to get the grammar around it right. */
export interface Slot {
  written: string;
  shown: string;
}

export type Sentence = (string | Slot)[];

/** Gives each translation with the very slots that it was given, in any order. */
export type TranslateSentences = (sentences: Sentence[]) => Promise<Sentence[]>;

type Assemble = (translated: Sentence[]) => string | undefined;

export async function translateAsSentences(
  {from, to, texts, glossary}: Batch,
  translate: TranslateSentences,
): Promise<(string | NoText)[]> {
  const sentences: Sentence[] = [];

  function plan(source: string, elements: Elements, isMessage: boolean, count?: number): Assemble {
    const at = elements.findIndex(isChoice);
    const choice = elements[at];
    if (!choice || !isChoice(choice)) {
      const sentence = elements.flatMap((element): Sentence => {
        if (isLiteralElement(element)) return withSlots(element.value, glossary);
        if (isPoundElement(element)) return [{written: '#', shown: String(count)}];
        const written = source.slice(element.location!.start.offset, element.location!.end.offset);
        return [{written, shown: `{${element.value}}`}];
      });
      const index = sentences.push(sentence) - 1;
      return translated => join(translated[index]!, sentence, isMessage, count !== undefined);
    }

    // The words around a choice go into each of its forms, since they may change with it.
    const formOf = (name: string, sample = count): Assemble =>
      plan(
        source,
        elements.toSpliced(at, 1, ...(choice.options[name] ?? choice.options.other!).value),
        true,
        sample,
      );
    const names = Object.keys(choice.options);
    let forms = names.map(name => [name, name, count] as [string, string, number | undefined]);
    let head = `${choice.value}, select,`;
    if (isPluralElement(choice)) {
      const {pluralType: type, offset} = choice;
      const rules = new Intl.PluralRules(from, {type});
      forms = [
        ...names
          .filter(name => name.startsWith('='))
          .map(name => [name, name, Number(name.slice(1)) - offset]),
        ...[...pluralSamples(to, type)].map(([name, sample]) => [
          name,
          rules.select(sample),
          sample,
        ]),
      ] as typeof forms;
      head = `${choice.value}, ${type === 'ordinal' ? 'selectordinal' : 'plural'},${offset ? ` offset:${offset}` : ''}`;
    }
    const planned = forms.map(([name, own, sample]) => [name, formOf(own, sample)] as const);
    return translated => {
      const written = planned.map(([name, assemble]) => [name, assemble(translated)]);
      if (written.some(([, text]) => text === undefined)) return undefined;
      return `{${head} ${written.map(([name, text]) => `${name} {${text}}`).join(' ')}}`;
    };
  }

  const assemblers = texts.map(({text}) => {
    const message = parseMessage(text);
    return plan(text, message ?? ([{type: 0, value: text}] as Elements), !!message);
  });
  const translated = await translate(sentences);
  return assemblers.map(
    assemble => assemble(translated) ?? noText('had lost a placeholder, a tag or a term'),
  );
}

function withSlots(text: string, terms: Terms): Sentence {
  const pattern = patternOfTerms(terms);
  return text.split(/(<\/?[a-z][^<>]*>)/i).flatMap((piece, at): Sentence => {
    if (at % 2) return [{written: piece, shown: ''}];
    return (pattern ? piece.split(pattern) : [piece]).map((words, at) => {
      const fixed = at % 2 ? fixedFor(words, terms) : undefined;
      return fixed ? {written: fixed, shown: fixed} : words;
    });
  });
}

/** Undefined unless each slot of the source is there once. */
function join(
  translated: Sentence,
  source: Sentence,
  isMessage: boolean,
  isPlural: boolean,
): string | undefined {
  const slotsOf = (sentence: Sentence): Slot[] =>
    sentence.filter(piece => typeof piece !== 'string');
  const [own, usual] = [slotsOf(translated), slotsOf(source)];
  if (own.length !== usual.length || !usual.every(slot => own.includes(slot))) return undefined;
  // An apostrophe before a brace would hide it, as in the French l'{article}.
  const quoted = (text: string): string =>
    text.replace(/'(?=$|['{}#])/g, "''").replace(isPlural ? /[{}#]+/g : /[{}]+/g, "'$&'");
  return translated
    .map(piece => (typeof piece === 'string' ? (isMessage ? quoted(piece) : piece) : piece.written))
    .join('');
}
