// `* contained.resourceType = "Patient"`, which sets a property that no definition lists.
import type { Element } from '../../fhir/element';
import type { Site } from '../../source/places';
import { didYouMean, listed, nearest, quote, replacement } from '../../source/suggestions';
import type { Value } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { label } from '../paths/label';
import type { Converted } from './target';

export function convertResourceType(
  checker: Checker,
  element: Element | undefined,
  site: Site,
  value: Value,
): Converted | undefined {
  const { definitions } = checker.model;
  if (!element || element.isUncertain) return undefined;
  const name = value.kind === 'string' ? value.value : '';
  const resource = definitions.find(name, ['resource']);
  const ancestry = resource ? definitions.ancestryOf(resource.type ?? name) : [];
  const allowed = element.facts.types.map(({ code }) => code);
  if (allowed.some((code) => ancestry.includes(code)))
    return { type: name, value: { resourceType: name }, exactly: false, part: 'resourceType' };
  const near = resource
    ? []
    : nearest(
        name,
        definitions.all(['resource']).flatMap(({ type }) => type ?? []),
      );
  const message = `The resourceType of ${label(element)} must be a string that names a kind of ${listed(allowed)}${name && `, not ${quote(name)}`}.${didYouMean(near)}`;
  checker.report('invalid-value', site, value, message, {
    repairs: near.map((type) => replacement(value, `"${type}"`)),
  });
  return undefined;
}
