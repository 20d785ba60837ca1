// One validation's view of the types: which elements each value may have.
import { withoutVersion } from '../../fhir/canonicals';
import type { DataModel } from '../../fhirpath/data-node';
import type { Member, ElementRule } from './rule';
import type { Structure, Structures } from './structures';

export class Types implements DataModel {
  private readonly found = new Map<string, Structure | undefined>();
  private readonly referred = new Map<string, ElementRule | undefined>();

  constructor(readonly structures: Structures) {}

  /** A type by its code, or any structure by its canonical URL. */
  find(codeOrUrl: string): Structure | undefined {
    let structure = this.found.get(codeOrUrl);
    if (!structure && !this.found.has(codeOrUrl))
      this.found.set(codeOrUrl, (structure = this.structures.find(codeOrUrl)));
    return structure;
  }

  ancestryOf(type: string): readonly string[] {
    return this.find(type)?.ancestry ?? [];
  }

  isResource(type: string): boolean {
    return this.ancestryOf(type).includes('Resource');
  }

  /** The rule whose children a member's values have: its own, the one that it refers to, or its type's. */
  layoutOf({ rule, type }: Member): ElementRule | undefined {
    if (rule.children.length > 0 && !rule.element.isChoice) return rule;
    const { contentReference } = rule.element.facts;
    if (contentReference === undefined) return this.find(type)?.root;
    if (!this.referred.has(contentReference)) {
      const cut = contentReference.lastIndexOf('#');
      const target = this.ruleAt(contentReference.slice(0, cut), contentReference.slice(cut + 1));
      this.referred.set(contentReference, target?.children.length ? target : undefined);
    }
    return this.referred.get(contentReference);
  }

  ruleAt(codeOrUrl: string, elementId: string): ElementRule | undefined {
    let rule = this.find(withoutVersion(codeOrUrl))?.root;
    for (const part of elementId.split('.').slice(1)) {
      const [name, sliceName] = part.split(':');
      rule = rule?.child(name.replace('[x]', ''));
      if (sliceName !== undefined) rule = rule?.slices.find(({ element }) => element.sliceName === sliceName);
    }
    return rule;
  }
}
