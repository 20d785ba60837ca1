// What an author meant by an address, an anchor or a resource that the guide lacks.
import { nearest } from '../../wording/phrases';
import { elementAt, groupAnchors, isDefinitionsPage, rootElementOf } from '../site/anchors';
import type { Artifact } from '../site/artifacts';
import { DOWNLOADS, GENERATED_PAGES } from '../site/generated';
import type { Site } from '../site/site';
import { baseName, withoutEnding } from '../site/site-files';
import type { Address } from '../site/site-map';

export interface Suggestion {
  readonly names: readonly string[];
  /** The one name is what was meant. */
  readonly isCertain: boolean;
  /** A sentence that names the slip. */
  readonly cause?: string;
}

export const NO_SUGGESTION: Suggestion = { names: [], isCertain: false };

const ENDING =
  /(-(definitions|mappings|examples|testing)\.html|(\.(profile|change|history|json|xml|ttl))*\.(html?|json|xml|ttl|md))$/i;
const HOST =
  /^(www\.[\w.-]+|[\w.-]+\.(com|org|net|gov|edu|int|io|info|eu)(\.[a-z]{2})?|[\w-]+(\.[\w-]+)*\.[a-z]{2}(?=\/))(\/|$)/i;

const certain = (name: string, cause?: string): Suggestion => ({ names: [name], isCertain: true, cause });
const lettersOf = (name: string): string => name.toLowerCase().replace(/[\s_.-]/g, '');

/** The artifacts that a type and an id, which name none, are a slip for. */
export function artifactsMeant(
  site: Site,
  type: string,
  id: string,
): { found: Artifact[]; isCertain: boolean; cause?: string } {
  const { all } = site.artifacts();
  const ofType = all.filter((artifact) => artifact.type.toLowerCase() === type.toLowerCase());
  const tries: [
    Artifact[],
    (artifact: Artifact) => boolean,
    cause: (artifact: Artifact) => string | undefined,
  ][] = [
    [
      ofType,
      (one) => one.id.toLowerCase() === id.toLowerCase(),
      (one) => (one.id === id && one.type === type ? undefined : 'Letter case matters.'),
    ],
    [ofType, (one) => one.name === id, (one) => `${id} is a name, and its id is ${one.id}.`],
    [all, (one) => one.id === id || one.name === id, (one) => `${id} is of the type ${one.type}.`],
  ];
  for (const [artifacts, test, cause] of tries) {
    const found = artifacts.filter(test);
    if (found.length > 0)
      return {
        found,
        isCertain: found.length === 1,
        cause: found.length === 1 ? cause(found[0]) : undefined,
      };
  }
  // After a change of its id, the old one often still resembles the item's name.
  const alike = ofType.filter((one) => [one.id, one.name ?? ''].map(lettersOf).includes(lettersOf(id)));
  if (alike.length > 0) return { found: alike, isCertain: false };
  const candidates = ofType.length > 0 ? ofType : all;
  const ids = nearest(
    id,
    candidates.map((one) => one.id),
  );
  const near = ids.flatMap((each) => candidates.filter((one) => one.id === each));
  const extended = ofType.filter(
    (one) => id.length > 3 && (one.id.includes(id) || (one.id.length > 3 && id.includes(one.id))),
  );
  return { found: near.length > 0 || extended.length > 3 ? near : extended, isCertain: false };
}

function artifactPagesMeant(site: Site, name: string): Suggestion {
  const ending = ENDING.exec(name.slice(-40))?.[0] ?? '';
  const stem = name.slice(0, name.length - ending.length);
  const [, type = '', id = stem] = /^([A-Za-z]+)[-/](.+)$/.exec(stem) ?? [];
  const tries = [artifactsMeant(site, type, id), artifactsMeant(site, '', stem)];
  const { found, isCertain, cause } =
    tries.find((each) => each.isCertain) ??
    (/^[A-Z]/.test(type) ? tries[0] : { found: [], isCertain: false });
  const pages = found.map((one) =>
    [one.stem + ending.toLowerCase(), `${one.stem}.html`].find((page) => site.find(page)),
  );
  const names = pages.filter((page) => page !== undefined);
  return { names, isCertain: isCertain && names.length === 1, cause };
}

export function addressMeant(site: Site, name: string): Suggestion {
  const plain = name.split('?')[0];
  if (plain !== name && site.find(plain))
    return certain(plain, 'The Publisher takes "?" as a part of the name.');
  const steps = name.split(/[/\\]/).slice(-10);
  const inside = steps
    .map((_, at) => steps.slice(at).join('/'))
    .find((each) => each !== name && site.find(each));
  if (inside)
    return certain(
      inside,
      /\bimages[/\\]/.test(name) ? 'The files of input/images are published beside the pages.' : undefined,
    );
  const page = [`${name}.html`, `${withoutEnding(name)}.html`].find((each) => site.find(each));
  if (page && !/\.(png|jpe?g|gif|svg|pdf)$/i.test(name)) return certain(page);
  if (/^[\w.+-]+@[\w.-]+$/.test(name)) return certain(`mailto:${name}`);
  const known = [
    ...site.pages().keys(),
    ...site.copiedFiles().keys(),
    ...GENERATED_PAGES.keys(),
    ...DOWNLOADS,
  ];
  const lower = baseName(name).toLowerCase();
  const alike = known.filter((each) => [lower, `${lower}.html`].includes(baseName(each).toLowerCase()));
  if (alike.length === 1)
    return certain(alike[0], baseName(alike[0]) === baseName(name) ? undefined : 'Letter case matters.');
  if (HOST.test(name))
    return {
      names: [`https://${name}`],
      isCertain: false,
      cause: 'A link to another site starts with https://.',
    };
  const artifacts = artifactPagesMeant(site, name);
  if (artifacts.names.length > 0) return artifacts;
  // Most names end in ".html", which says nothing of how alike they are.
  const stem = withoutEnding(baseName(name));
  const stems = [stem, ...nearest(stem, known.map(withoutEnding))];
  return {
    names: stems.flatMap((each) => known.filter((one) => withoutEnding(one) === each)).slice(0, 3),
    isCertain: false,
  };
}

function elementsMeant(site: Site, artifact: Artifact, anchor: string): string[] {
  const root = rootElementOf(site, artifact);
  const cut = anchor.lastIndexOf('.');
  const parent = root && (cut < 0 ? undefined : elementAt(root, anchor.slice(0, cut)));
  if (typeof parent === 'object') {
    const ids = parent
      .children()
      .flatMap((child) => [child, ...child.slices()])
      .map(({ id }) => id.slice(id.lastIndexOf('.') + 1));
    const last = anchor.slice(cut + 1);
    const near = ids.filter((id) => id === `${last}[x]` || id.endsWith(`:${last}`));
    return (near.length > 0 ? near : nearest(last, ids)).map((id) => anchor.slice(0, cut + 1) + id);
  }
  const underRoot = root && anchor.replace(/^[^.]*/, () => root.name);
  return underRoot && typeof elementAt(root, underRoot) === 'object' ? [underRoot] : [];
}

export function anchorMeant(site: Site, address: Address, anchor: string): Suggestion {
  if (isDefinitionsPage(address))
    return { names: elementsMeant(site, address.artifact, anchor), isCertain: false };
  const written = [...site.anchorsOf(address)].filter(([, { anchor: each }]) => !each.isAlias);
  const names = address.name === 'artifacts.html' ? groupAnchors(site) : written.map(([name]) => name);
  const alike = names.filter((name) => lettersOf(name) === lettersOf(anchor));
  return alike.length === 1 ? certain(alike[0]) : { names: nearest(anchor, names), isCertain: false };
}
