// The properties that a code system declares, and their values on its concepts.
import { CORE_STRUCTURES, splitVersion } from '../../fhir/canonicals';
import { terminologyOf } from '../../terminology/terminology';
import { quote } from '../../wording/phrases';
import type { Node } from '../core/node';
import { extensionValue, reportUnknown, textNode, type TextNode } from '../core/reading';
import { changeTo, type Scope } from '../core/scope';
import { reportCode } from './known-codes';

const FHIR_PROPERTIES = 'http://hl7.org/fhir/concept-properties#';
/** With their types, from https://hl7.org/fhir/codesystem.html#defined-props */
export const KNOWN_PROPERTIES: ReadonlyMap<string, string> = new Map([
  ...['status', 'parent', 'child', 'partOf', 'synonym'].map((code) => [code, 'code'] as const),
  ...['effectiveDate', 'deprecationDate', 'retirementDate'].map((code) => [code, 'dateTime'] as const),
  ['inactive', 'boolean'],
  ['notSelectable', 'boolean'],
  ['comment', 'string'],
  ['itemWeight', 'decimal'],
]);
const LATER_PROPERTIES = /#(alternateCode|order|definition)$/;
const LINKS = /^(parent|child|partOf|synonym)$/;

interface Declared {
  readonly node: Node;
  readonly type?: string;
  /** Its values are codes of the system. */
  readonly isLink: boolean;
  readonly valueSet?: string;
}

function checkUri(property: Node, uri: TextNode, scope: Scope): void {
  const [code, type] = [textNode(property, 'code'), textNode(property, 'type')];
  const url = property.resource.text('url');
  const meaning = uri.value.startsWith(FHIR_PROPERTIES) ? uri.value.slice(FHIR_PROPERTIES.length) : '';
  const wanted = KNOWN_PROPERTIES.get(meaning);
  if (scope.isFaulty(uri)) return;
  if (!/^[a-z][a-z0-9+.-]*:/i.test(uri.value)) {
    scope.report(
      uri,
      'invalid-property',
      `A property's uri must be an absolute URL, not ${quote(uri.value)}.`,
    );
  } else if (wanted === undefined) {
    const isOwn =
      url === undefined || uri.value.startsWith(url) || /^http:\/\/hl7\.org\/fhir\/[^/]*$/.test(url);
    const uris = [...KNOWN_PROPERTIES.keys()].map((name) => FHIR_PROPERTIES + name);
    if (uri.value.includes('://hl7.org/fhir') && !isOwn && !LATER_PROPERTIES.test(uri.value))
      reportUnknown(scope, uri, 'invalid-property', `FHIR defines no property ${uri.value}.`, uris);
  } else if (code && code.value !== meaning && KNOWN_PROPERTIES.has(code.value)) {
    scope.report(
      uri,
      'invalid-property',
      `This is the uri of FHIR's property ${meaning}, but the property's code is ${code.value}. Make the two agree.`,
      { remedies: [changeTo(uri, FHIR_PROPERTIES + code.value)] },
    );
  } else if (type && type.value !== wanted && !scope.isFaulty(type)) {
    scope.report(type, 'invalid-property', `FHIR's property ${meaning} must be of the type #${wanted}.`, {
      remedies: [changeTo(type, wanted)],
    });
  }
}

export class Properties {
  private readonly declared = new Map<string, Declared>();
  /** What is wrong with one use is mostly wrong with hundreds. */
  private readonly reported = new Set<string>();

  constructor(
    private readonly system: Node,
    private readonly codes: ReadonlySet<string>,
    private readonly scope: Scope,
  ) {
    const uris = new Set<string>();
    for (const node of system.all('property')) {
      const [code, uri] = [textNode(node, 'code'), textNode(node, 'uri')];
      const repeated =
        code && this.declared.has(code.value) ? code : uri && uris.has(uri.value) ? uri : undefined;
      if (repeated)
        scope.report(
          repeated,
          'invalid-property',
          `Another property already has the ${repeated.name} ${quote(repeated.value)}.`,
        );
      else if (uri) checkUri(node, uri, scope);
      if (uri) uris.add(uri.value);
      const valueSet = extensionValue(node, `${CORE_STRUCTURES}codesystem-property-valueset`)?.value;
      const isLink =
        uri !== undefined &&
        uri.value.startsWith(FHIR_PROPERTIES) &&
        LINKS.test(uri.value.slice(FHIR_PROPERTIES.length));
      if (code && !this.declared.has(code.value))
        this.declared.set(code.value, {
          node,
          type: node.text('type'),
          isLink,
          valueSet: typeof valueSet === 'string' ? valueSet : undefined,
        });
    }
  }

  check(use: Node): void {
    const { scope } = this;
    const [code, value] = [textNode(use, 'code'), use.child('value')];
    if (!code || !value) return;
    const declared = this.declared.get(code.value);
    if (!declared) {
      // A declaration that lacks its code is reported, and may be the one.
      const mayBeMeant = this.system.all('property').length > this.declared.size;
      if (!mayBeMeant && this.isFirst(code.value))
        reportUnknown(
          scope,
          code,
          'invalid-property',
          `This code system declares no property ${quote(code.value)}.`,
          this.declared.keys(),
          { isHint: true },
        );
      return;
    }
    const type = declared.node.child('type');
    if (!type || scope.isFaulty(type)) return;
    if (value.type !== declared.type) {
      const cause = { resource: scope.resource, path: type.path, message: 'Declared here' };
      scope.report(
        value,
        'invalid-property',
        `The property ${code.value} is declared as #${declared.type}, but this value is of the type ${value.type}.`,
        { cause },
      );
    } else if (value.type === 'code' && typeof value.value === 'string')
      this.checkCode(value, value.value, declared);
  }

  private checkCode(value: Node, code: string, { isLink, valueSet }: Declared): void {
    const { scope } = this;
    const supplemented = this.system.text('supplements');
    if (valueSet !== undefined) {
      if (terminologyOf(scope.store).contains(valueSet, { code }) === false)
        scope.report(
          value,
          'invalid-property',
          `This property's codes must be from ${valueSet}, which has no #${code}.`,
        );
    } else if (isLink && supplemented !== undefined) {
      const [system, version] = splitVersion(supplemented);
      reportCode(scope, value, 'invalid-property', { system, version, code });
    } else if (isLink && !this.codes.has(code) && this.isFirst(`#${code}`)) {
      reportUnknown(
        scope,
        value,
        'invalid-property',
        `This property must name a concept of this code system, which has no #${code}.`,
        this.codes,
      );
    }
  }

  private isFirst(key: string): boolean {
    return this.reported.size < this.reported.add(key).size;
  }
}
