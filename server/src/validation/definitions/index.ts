// The rules for each kind of definition that its invariants do not state.
import type { Node } from '../core/node';
import type { Scope } from '../core/scope';
import { checkQuestionnaire } from '../questionnaires/questionnaire';
import { checkResponse } from '../questionnaires/response';
import { checkCodeSystem } from './code-system';
import { checkConceptMap } from './concept-map';
import { checkOperation } from './operation';
import { checkPublication } from './publication';
import { checkCapabilities, checkSearchParameter } from './search-parameter';
import { checkStructure } from './structure';
import { checkValueSet } from './value-set';

const CHECKS = new Map<string, (node: Node, scope: Scope) => void | Iterable<void>>([
  ['StructureDefinition', checkStructure],
  ['ValueSet', checkValueSet],
  ['CodeSystem', checkCodeSystem],
  ['ConceptMap', checkConceptMap],
  ['OperationDefinition', checkOperation],
  ['SearchParameter', checkSearchParameter],
  ['CapabilityStatement', checkCapabilities],
  ['Questionnaire', checkQuestionnaire],
  ['QuestionnaireResponse', checkResponse],
]);

/** For every resource, contained and bundled ones too. A long check yields now and then. */
export function* checkResource(node: Node, scope: Scope): Iterable<void> {
  yield* CHECKS.get(node.type)?.(node, scope) ?? [];
  if (node === node.root) checkPublication(node, scope);
}
