// A logical model says itself whether it can be a reference's target, or be bound to a value set.
import { entriesOf, isObject } from '../../fhir/assigned-values';
import { lineEndOf, type Site } from '../../source/places';
import type { Repair } from '../../source/reporter';
import type { Span } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { isLocal, nameOf, type Definition } from '../core/definitions';
import type { Queries } from '../core/queries';
import { metadataEnd } from '../keywords/metadata';
import { CHARACTERISTIC_EXTENSION, headerOf, TARGET_EXTENSION } from './header';

type Characteristic = 'can-be-target' | 'can-bind';

/** True also where that cannot be told. */
function mayHave(model: Queries, logical: Definition, code: Characteristic): boolean {
  const { kind, extension } = headerOf(model, logical);
  const isIncomplete = isLocal(logical) && model.buildOf(logical.declaration)?.lostSlices?.has('*');
  if (kind !== 'logical' || isIncomplete) return true;
  return entriesOf(extension)
    .filter(isObject)
    .some(({ url, valueCode, valueBoolean }) =>
      url === TARGET_EXTENSION
        ? code === 'can-be-target' && valueBoolean === true
        : url === CHARACTERISTIC_EXTENSION && valueCode === code,
    );
}

function declaring(logical: Definition, code: Characteristic): Repair[] {
  if (!isLocal(logical) || logical.declaration.kind !== 'Logical') return [];
  const { declaration } = logical;
  const [run] = declaration.item.runs;
  const last = declaration.metadata('Characteristics')?.codes?.at(-1);
  const at = last?.end ?? metadataEnd(run, declaration.item.header.end);
  const text = last ? `, #${code}` : `${lineEndOf(run)}Characteristics: #${code}`;
  return [
    { title: `Give ${logical.name} the characteristic #${code}`, edits: [{ run, start: at, end: at, text }] },
  ];
}

/** Warns unless one of the models has the characteristic. */
export function requireCharacteristic(
  checker: Checker,
  site: Site,
  span: Span,
  models: readonly Definition[],
  code: Characteristic,
): void {
  checker.later((later) => {
    if (models.some((logical) => mayHave(later.model, logical, code))) return;
    const [logical] = models;
    const use = code === 'can-bind' ? 'be bound to a value set' : 'be the target of a reference';
    const message = `${nameOf(logical)} needs the characteristic #${code} to ${use}.`;
    later.report('missing-characteristic', site, span, message, { repairs: declaring(logical, code) });
  });
}
