// The functions of FHIRPath that invariants and contexts commonly use: https://hl7.org/fhirpath/
import { CompletionItemKind } from 'vscode-languageserver-types';
import { Rank, type Candidate } from './candidate';

const WITHOUT_ARGUMENT =
  'exists empty not count first last tail single distinct isDistinct allTrue anyTrue allFalse anyFalse hasValue ' +
  'children descendants resolve length lower upper toString toInteger toDecimal toDate toDateTime';
const WITH_ARGUMENT =
  'where all select repeat ofType is as iif extension memberOf conformsTo subsetOf supersetOf union combine ' +
  'intersect exclude skip take startsWith endsWith contains matches substring indexOf replace';

function functions(names: string, snippetArguments: string): Candidate[] {
  return names.split(' ').map((name) => ({
    text: `${name}()`,
    filter: name,
    snippet: `${name}(${snippetArguments})`,
    kind: CompletionItemKind.Method,
    rank: Rank.Word,
    detail: 'FHIRPath function',
  }));
}

export const FHIRPATH_FUNCTIONS = [...functions(WITHOUT_ARGUMENT, ''), ...functions(WITH_ARGUMENT, '$1')];
