// Inside a FHIRPath expression: elements, functions, types, variables and the URLs of extensions.
import { CompletionItemKind } from 'vscode-languageserver-types';
import { pathDefinitions } from '../../compiler/for-features';
import type { Element } from '../../fhir/element';
import { extensionUrlOf } from '../../fhir/relatives';
import { closersOf, tokensOf } from '../../fhirpath/dialect';
import { PATH_FUNCTIONS, signatureOf, type PathFunction } from '../../fhirpath/functions';
import { TypeNavigator, type PathTypes } from '../../fhirpath/path-types';
import { walkFhirPath, type Setting } from '../../fhirpath/type-check';
import { VARIABLES, type TypeWalk } from '../../fhirpath/type-walk';
import type { Model } from '../../project/model';
import { functionCard } from '../cards/function-card';
import { expressionAt } from '../common/expression-at';
import { Rank, type Candidate, type Offer } from './candidate';
import { elementCandidates } from './paths';
import type { Spot } from './spot';

/** Replaces the word at the cursor. What follows the cursor is left out, since it is often unfinished. */
const PLACEHOLDER = 'zzz';
const OPERATORS = ['and', 'or', 'implies', 'xor', 'in', 'contains', 'is', 'as'];
const STARTING_FUNCTIONS =
  /^(extension|iif|today|now|exists|empty|resolve|hasValue|matches|memberOf|ofType|where|all|count|length|children|descendants|repeat|defineVariable|startsWith|endsWith|conformsTo|select|toString)$/;
const IN_EXTENSION_CALL = /\bextension\(\s*'([^'\\]*)$/;
const PROPERTIES = ['expression', 'path', 'contextInvariant'];

function word(text: string, kind: CompletionItemKind, rank: Rank): Candidate {
  return { text, kind, rank };
}

function functionCandidate(known: PathFunction, isCalled: boolean): Candidate {
  const { name, parameters } = known;
  const inside = parameters.some(({ isOptional }) => !isOptional) ? '$1' : '';
  return {
    text: isCalled ? name : `${name}()`,
    label: `${name}()`,
    filter: name,
    snippet: isCalled ? undefined : `${name}(${inside})`,
    kind: CompletionItemKind.Method,
    rank: Rank.Word,
    detail: signatureOf(known),
    describe: () => functionCard(known),
  };
}

class PathCompletion {
  private readonly navigator: TypeNavigator;

  constructor(
    private readonly model: Model,
    private readonly setting: Setting,
  ) {
    this.navigator = new TypeNavigator(pathDefinitions(model), true);
  }

  /** What may follow the text. `isCalled` where a bracket already follows the word. */
  after(before: string, isCalled: boolean): Candidate[] {
    if (before.endsWith('%'))
      return VARIABLES.map((name) => word(name, CompletionItemKind.Variable, Rank.Own));
    if (before.endsWith('$'))
      return ['this', 'index', 'total'].map((name) => word(name, CompletionItemKind.Variable, Rank.Own));
    if (tokensOf(before + PLACEHOLDER).at(-1)?.followsOperand)
      return OPERATORS.map((name) => word(name, CompletionItemKind.Operator, Rank.Own));
    const { uses, casts } = this.walk(before);
    const cast = casts.find(({ name }) => name.end > before.length);
    if (cast) return this.types(cast.input);
    const use = uses.find(({ name }) => name.start === before.length);
    const startsPath = use?.startsPath ?? !before.trimEnd().endsWith('.');
    const functions = [...PATH_FUNCTIONS.values()]
      .filter(({ input }) => use?.input?.some((type) => this.navigator.fits(type, input)) ?? true)
      .filter(({ name }) => !startsPath || STARTING_FUNCTIONS.test(name))
      .map((known) => functionCandidate(known, isCalled));
    return [...this.elements(use?.input), ...(startsPath ? this.starts() : []), ...functions];
  }

  /** The URLs that the extensions of the input's slices have. */
  extensionUrls(beforeCall: string): Candidate[] {
    const use = this.walk(beforeCall).uses.find(({ name }) => name.start === beforeCall.length);
    return this.holders(use?.input)
      .flatMap((holder) => holder.child('extension')?.slices() ?? [])
      .map((slice) => ({
        ...word(extensionUrlOf(slice) ?? slice.sliceName ?? '', CompletionItemKind.EnumMember, Rank.Own),
        detail: slice.sliceName,
      }));
  }

  private walk(before: string): TypeWalk {
    const text = before + PLACEHOLDER + closersOf(tokensOf(before));
    return walkFhirPath(text, this.setting, this.navigator.definitions);
  }

  private holders(types: PathTypes): Element[] {
    return types?.flatMap((type) => this.navigator.holderOf(type) ?? []) ?? [];
  }

  private elements(types: PathTypes): Candidate[] {
    return this.holders(types).flatMap((scope) => elementCandidates(this.model, { mode: 'fhirpath', scope }));
  }

  /** The types of a choice, or the resources that an abstract one could be. */
  private types(input: PathTypes): Candidate[] {
    const { definitions } = this.navigator;
    const own = input?.map(({ code }) => code).filter((code) => !/[.:]/.test(code)) ?? [];
    const others = (input ? own : ['Resource', 'Element']).flatMap((code) =>
      definitions.specializationsOf(code),
    );
    return [
      ...own.map((code) => word(code, CompletionItemKind.Class, Rank.Own)),
      ...others
        .filter((code) => !code.includes(':'))
        .map((code) => word(code, CompletionItemKind.Class, Rank.Allowed)),
    ];
  }

  private starts(): Candidate[] {
    const { setting } = this;
    if (setting.kind === 'search')
      return setting.bases.map((base) => word(base, CompletionItemKind.Class, Rank.Own));
    if (setting.kind === 'context') return this.types(undefined);
    return ['$this', '%resource', '%context'].map((name) =>
      word(name, CompletionItemKind.Variable, Rank.Allowed),
    );
  }
}

/** Undefined where the cursor is in no FHIRPath. */
export function fhirPathOffers(model: Model, spot: Spot): Offer[] | undefined {
  const { rule, metadata } = spot;
  const property = (rule?.kind === 'caret' ? rule.caretPath : rule?.path)?.segments.at(-1)?.name.text ?? '';
  const mayBePath = metadata
    ? /^(Expression|Context)$/.test(metadata.keyword)
    : PROPERTIES.includes(property);
  const at = spot.inString && mayBePath ? expressionAt(model, spot.cursor) : undefined;
  if (!at) return undefined;
  const before = at.text.slice(0, at.offset);
  const last = tokensOf(before).at(-1);
  const call = IN_EXTENSION_CALL.exec(before);
  if (!call && last?.text.startsWith("'") && !/.'$/s.test(last.text)) return [];
  const start =
    at.offset - (call?.[1] ?? (last?.end === at.offset ? /\w*$/.exec(last.text)?.[0] : '') ?? '').length;
  const rest = (call ? /^[^'\s)]*/ : /^\w*/).exec(at.text.slice(at.offset))?.[0] ?? '';
  const known = at.settings.filter(({ kind }) => kind !== 'unknown');
  const byText = new Map<string, Candidate>();
  for (const setting of known.length > 0 ? known : at.settings.slice(0, 1)) {
    const completion = new PathCompletion(model, setting);
    const candidates = call
      ? completion.extensionUrls(before.slice(0, call.index))
      : completion.after(before.slice(0, start), at.text[at.offset + rest.length] === '(');
    for (const candidate of candidates)
      if (!byText.has(candidate.text)) byText.set(candidate.text, candidate);
  }
  const text = before.slice(start);
  const typed = {
    start: spot.offset - text.length,
    end: spot.offset + (text === '' ? 0 : rest.length),
    text,
    isLast: false,
  };
  return [{ typed, candidates: [...byText.values()] }];
}
