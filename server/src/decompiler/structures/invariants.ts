// Constraints as Invariant items. Elements that have the same constraint obey the same item.
import { isSameJson } from '../../fhir/json-equality';
import { ID_FORMAT } from '../../fhir/primitives';
import type { JsonObject } from '../../fhir/resources';
import { printItem } from '../../syntax/print';
import type { ItemContext } from '../core/context';
import { textOf, without } from '../core/source';
import { isPlainName, pascalCase } from '../core/words';
import { assignmentLines } from '../values/nodes';
import { ValueWriter } from '../values/value-writer';

export interface Invariant {
  readonly name: string;
  /** Without its source, where that is the definition which obeys it. */
  readonly json: JsonObject;
  /** Absent for one that the guide has already. */
  readonly text?: string;
}

export function canBeInvariant({ key, severity, human }: JsonObject): boolean {
  return (
    textOf(key) !== undefined &&
    textOf(human) !== undefined &&
    (severity === 'error' || severity === 'warning')
  );
}

export class Invariants {
  private readonly byKey = new Map<string, Invariant[]>();
  readonly byName = new Map<string, Invariant>();

  nameFor(context: ItemContext, constraint: JsonObject): string {
    const key = String(constraint.key);
    const { url } = context.entry.json;
    const json = constraint.source === url ? without(constraint, 'source') : constraint;
    const namesakes = this.byKey.get(key) ?? this.ofGuide(context, key);
    this.byKey.set(key, namesakes);
    let invariant = namesakes.find((one) => isSameJson(one.json, json));
    if (!invariant) {
      invariant = this.create(context, key, json);
      namesakes.push(invariant);
      this.byName.set(invariant.name, invariant);
    }
    return invariant.name;
  }

  private ofGuide({ scratch: { model } }: ItemContext, key: string): Invariant[] {
    return model
      .named('Invariant', key)
      .slice(0, 1)
      .flatMap((declaration) => {
        const json = model.buildOf(declaration)?.toConstraint?.(undefined).json;
        return json && json.key === key ? { name: key, json } : [];
      });
  }

  private create(context: ItemContext, key: string, json: JsonObject): Invariant {
    const { freeNames, shapeOf, scratch, entry } = context;
    const isName = isPlainName(key) && ID_FORMAT.accepts(key) && key.length < 60;
    const stem = isName ? key : `inv-${pascalCase(key).slice(0, 50)}`;
    const name = freeNames.take([stem, `${stem}-${pascalCase(entry.name)}`.slice(0, 60)], '-');
    const [human, severity, expression, xpath] = [json.human, json.severity, json.expression, json.xpath].map(
      textOf,
    );
    const shape = shapeOf('ElementDefinition')?.child('constraint');
    const present = { key: name, human, severity, expression, xpath };
    const nodes = shape ? new ValueWriter(context).members(shape, json, `/invariant/${name}`, present) : [];
    const keywords = { Description: human, Severity: severity, Expression: expression, XPath: xpath };
    const text = printItem({
      kind: 'Invariant',
      name,
      keywords,
      rules: assignmentLines(nodes).map(({ rule }) => rule),
    });
    const invariant = { name, json, text };
    scratch.put(invariant, entry.file, text);
    return invariant;
  }
}
