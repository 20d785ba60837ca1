// All that features/ may use of the compiler, besides core/. ESLint holds that.
export { boundValueSet, codesOf, composeOf, type CodeInfo } from './codes/content';
export { writtenOffsets } from './fhirpath/string-offsets';
export { expressionsIn, pathDefinitions } from './fhirpath/written';
export { BASE64_TODO } from './items/todo-values';
export { CHARACTERISTICS, KEYWORDS_TAKEN, metadataEnd } from './keywords/metadata';
export { contextsOf } from './paths/extension-use';
export { label } from './paths/label';
export { reachableSlices } from './paths/slices';
export { takesEffect } from './paths/soft-indexes';
export { holdsValues } from './paths/walk';
export { bindingFault, STRENGTHS } from './structures/binding';
export { replay } from './structures/element-history';
export { parentFault } from './structures/parent';
export { slicingRules } from './structures/slicing-rules';
