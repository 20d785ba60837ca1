// The guide's parameters, with the defaults that the Publisher and HL7's base template give them.
import type { Publication } from './resource-store';

/** The elements that the parameters `apply-NAME` and `default-NAME` copy from the guide to each definition. */
export const PARAMETER_BY_ELEMENT: ReadonlyMap<string, string> = new Map([
  ...['version', 'publisher', 'contact', 'jurisdiction', 'copyright'].map((name) => [name, name] as const),
  ['useContext', 'context'],
]);

export function valuesOf({ parameters }: Publication, name: string): readonly string[] {
  return parameters[name] ?? [];
}

export function isOn(publication: Publication, name: string, byDefault = false): boolean {
  const value = valuesOf(publication, name).at(-1);
  return value === undefined ? byDefault : value === 'true';
}

/** Whether the Publisher puts the guide's value in place of a definition's own. The template turns this on. */
export function isApplied(publication: Publication, name: string): boolean {
  return isOn(publication, `apply-${name}`, !publication.isFshOnly);
}

/** Whether the Publisher gives the guide's value to a definition that has none. */
export function isCopied(publication: Publication, name: string): boolean {
  return isApplied(publication, name) || isOn(publication, `default-${name}`);
}

/** The elements of a definition that the Publisher fills in where they are absent. */
export function filledElements(publication: Publication): string[] {
  // An FSHOnly project's resources go into a guide whose settings are unknown.
  const copied = [...PARAMETER_BY_ELEMENT].filter(
    ([element, name]) =>
      publication.isFshOnly || (!publication.lacks?.includes(element) && isCopied(publication, name)),
  );
  const oid = valuesOf(publication, 'auto-oid-root').length > 0 ? ['identifier'] : [];
  return ['date', ...copied.map(([element]) => element), ...oid];
}

/** Whether the Publisher replaces this element of a definition. It keeps a definition's own copyright. */
export function isReplaced(publication: Publication, element: string): boolean {
  const name = element === 'copyright' ? undefined : PARAMETER_BY_ELEMENT.get(element);
  return name !== undefined && !publication.lacks?.includes(element) && isApplied(publication, name);
}

const languagePolicyOf = (publication: Publication): string | undefined =>
  valuesOf(publication, 'resource-language-policy').at(-1)?.toLowerCase();

/** The guide's language. With a `-realm` policy, its country gives one where it states none. */
export function guideLanguage(publication: Publication): string | undefined {
  const { language, country } = publication;
  const policy = languagePolicyOf(publication);
  if (policy !== 'ig-realm' && policy !== 'all-realm') return language;
  if (publication.lacks?.includes('jurisdiction')) return 'en';
  return (
    language ?? (country && `${new Intl.Locale('und', { region: country }).maximize().language}-${country}`)
  );
}

/** Whether each resource gets the guide's language in place of its own. */
export function imposesLanguage(publication: Publication): boolean {
  const policy = languagePolicyOf(publication);
  return policy === 'all-ig' || policy === 'all-realm';
}
