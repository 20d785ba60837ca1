import { ROLES } from '../../compiler/core/names';
import type { NameMention, SliceMention } from '../../compiler/core/record';
import { withoutVersion } from '../../fhir/canonicals';
import { wellKnownSystem } from '../../fhir/well-known-systems';
import type { Model } from '../../project/model';
import type { NameRole } from '../../source/name-role';
import type { Fix } from '../../source/problem';
import { placeAlias } from '../common/placement';
import { creation, type Missing } from './missing';

const MOST_URLS = 3;
const MAY_BE_SYSTEM: readonly NameRole[] = ['codeSystem', 'instance', 'canonical'];

function plain(name: string | undefined): string | undefined {
  return name?.toLowerCase().replace(/[^a-z\d]/g, '');
}

/** An alias is mostly named after the id or the name of what it refers to. */
function likelyUrls({ definitions }: Model, name: string, role: NameRole): string[] {
  const known = MAY_BE_SYSTEM.includes(role) ? wellKnownSystem(name) : undefined;
  if (known) return [known.url];
  if (!name.startsWith('$')) return [];
  const kinds = ROLES[role].kinds.filter((kind) => kind !== 'instance');
  const exact = definitions.findAll(name.slice(1), kinds);
  const word = plain(name);
  const found =
    exact.length > 0
      ? exact
      : definitions.all(kinds).filter((one) => plain(one.id) === word || plain(one.name) === word);
  return [...new Set(found.flatMap(({ url }) => url ?? []))].slice(0, MOST_URLS);
}

export function createAlias({ project, user, mention }: Missing<NameMention | SliceMention>): Fix[] {
  const name = withoutVersion(mention.word.text);
  if (mention.alias || !/^\$?[\w.-]+$/.test(name)) return [];
  const urls = likelyUrls(project.model, name, mention.kind === 'name' ? mention.role : 'extension');
  const declare = (url: string, shown: string): Fix => {
    const { edit, where } = placeAlias(project, user, name, url);
    return creation(`Declare the alias ${name}${shown}${where}`, edit);
  };
  if (urls.length > 0 || !name.startsWith('$')) return urls.map((url) => declare(url, ` = ${url}`));
  return [declare(`http://example.org/${name.slice(1)}`, '')];
}
