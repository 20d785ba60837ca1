// What a value set includes and excludes. The codes that it lists are checked with all other codes.
import { CORE_STRUCTURES, splitVersion } from '../../fhir/canonicals';
import { terminologyOf } from '../../terminology/terminology';
import { listed } from '../../wording/phrases';
import { checkSystemUrl } from '../codes';
import type { Node } from '../core/node';
import { textNode, type TextNode } from '../core/reading';
import { changeTo, type Scope } from '../core/scope';
import { checkFilter } from './filters';
import { systemWithOid } from './oids';

/** Whether its filters can be judged. */
function checkSystem(system: TextNode, scope: Scope): boolean {
  const terminology = terminologyOf(scope.store);
  const [url, version] = splitVersion(system.value);
  const refuse = (message: string, right?: string): false => {
    scope.report(system, 'invalid-include', message, {
      remedies: right === undefined ? [] : [changeTo(system, right)],
    });
    return false;
  };
  if (scope.isFaulty(system)) return false;
  if (version !== undefined)
    return refuse(`A system's URL cannot have a version. Put ${version} in the element version.`);
  if (!/^[a-z][a-z0-9+.-]*:/i.test(url)) {
    const contained = url.startsWith('#') ? scope.resolve(url, system)?.text('url') : undefined;
    return refuse(`A value set must name a code system by an absolute URL, not "${url}".`, contained);
  }
  const json = terminology.codeSystem(url)?.json;
  if (json?.content === 'supplement' && typeof json.supplements === 'string')
    return refuse(
      `${json.name ?? url} is a supplement, and has no codes of its own. Include ${json.supplements}.`,
      splitVersion(json.supplements)[0],
    );
  const valueSet = terminology.isSystem(url) ? undefined : terminology.valueSet(url);
  if (!valueSet) {
    if (!checkSystemUrl(system, scope)) return false;
    const named =
      url.startsWith('urn:oid:') && !json && scope.store.library.missing.length === 0
        ? systemWithOid(scope.store, url)
        : undefined;
    return (
      named === undefined ||
      refuse(`This OID identifies the code system ${named}. Write that URL instead.`, named)
    );
  }
  const systems = [...valueSet.systems];
  const advice = systems.length > 0 ? ` Its codes are from ${listed(systems, 'and')}.` : '';
  return refuse(
    `${valueSet.name} is a value set, not a code system.${advice}`,
    systems.length === 1 ? systems[0] : undefined,
  );
}

/** A value set of the guide has one version: its own, or the guide's, which the Publisher gives it. */
function checkImportedVersion(imported: Node, scope: Scope): void {
  const [url, version] = splitVersion(String(imported.value));
  const found = version === undefined ? [] : scope.store.withUrl(url, 'ValueSet');
  if (found.length !== 1 || found[0].origin === 'package') return;
  const { name = url, version: own = scope.store.publication.version } = found[0].summary;
  if (own === undefined || terminologyOf(scope.store).valueSet(String(imported.value))) return;
  const message = `The guide has ${name} in version ${own}, so version ${version} is not found. Write ${own}, or leave the version out.`;
  scope.report(imported, 'invalid-include', message);
}

function checkSupplements(valueSet: Node, scope: Scope): void {
  for (const extension of valueSet.extensions(`${CORE_STRUCTURES}valueset-supplement`)) {
    const stated = textNode(extension, 'value');
    if (!stated || scope.isFaulty(stated)) continue;
    const system = terminologyOf(scope.store).codeSystem(...splitVersion(stated.value));
    if (!system || system.json.content === 'supplement' || system.json.supplements !== undefined) continue;
    const message = `This value set requires ${system.name} as a supplement, but that code system is not a supplement. Name one whose content is #supplement, or remove this extension.`;
    scope.report(stated, 'invalid-include', message);
  }
}

export function checkValueSet(valueSet: Node, scope: Scope): void {
  checkSupplements(valueSet, scope);
  const compose = valueSet.child('compose');
  for (const part of compose ? [...compose.all('include'), ...compose.all('exclude')] : []) {
    const system = textNode(part, 'system');
    if (system && checkSystem(system, scope))
      for (const filter of part.all('filter')) checkFilter(filter, system.value, part.text('version'), scope);
    const imports = part.all('valueSet');
    for (const imported of imports) checkImportedVersion(imported, scope);
    const own = imports.find(({ value }) => value === valueSet.text('url'));
    if (own) scope.report(own, 'invalid-include', 'A value set cannot include or exclude itself.');
    else if (imports.length > 1 && part.name === 'include')
      scope.report(
        imports[1],
        'invalid-include',
        'This includes only the codes that are in all of these value sets. To include the codes of each, write one rule for each value set.',
        { isHint: true },
      );
  }
}
