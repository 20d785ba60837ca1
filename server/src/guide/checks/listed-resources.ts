// The resources and profiles that `groups`, `resources` and `global` name.
import { STRUCTURE_KINDS } from '../../compiler/core/definitions';
import { withoutVersion } from '../../fhir/canonicals';
import { nearest, quote } from '../../wording/phrases';
import type { Artifact } from '../site/artifacts';
import type { Site } from '../site/site';
import type { Written } from '../site/site-config';
import { problemWith, type LinkChecker } from './links';
import { changeTo, siteProblem } from './problem';
import { artifactsMeant, type Suggestion } from './suggestions';

/** SUSHI takes `Type/id`, or a bare name or id. */
export function artifactNamed(site: Site, text: string): Artifact | undefined {
  const artifacts = site.artifacts();
  return text.includes('/')
    ? artifacts.referenced(text)
    : artifacts.withLabel(text).find(({ id, name }) => id === text || name === text);
}

export function mayExist(site: Site, text: string): boolean {
  const [id, type = ''] = text.split('/').reverse();
  const { model } = site;
  const isUntyped =
    site.artifacts().untypedIds.has(id) ||
    (type === '' && model.named('Instance', id).some((one) => model.definitionOf(one)?.usage !== 'inline'));
  return artifactNamed(site, text) !== undefined || isUntyped || site.mayHaveUnreadResource(type, id, true);
}

export function resourceMeant(site: Site, text: string, checker: LinkChecker): Suggestion {
  return checker.search(`resource ${text}`, () => {
    const [, type = '', id = text] = /^([A-Za-z]+)\/(.*)$/.exec(text) ?? [];
    const byStem = site.artifacts().withStem(text);
    const { found, ...rest } = byStem ? { found: [byStem], isCertain: true } : artifactsMeant(site, type, id);
    return { ...rest, names: found.map((artifact) => `${artifact.type}/${artifact.id}`) };
  });
}

/** These fail SUSHI's build, and take no page to find. */
export function checkGroups(site: Site, checker: LinkChecker): void {
  const config = site.config();
  const listed = new Map(
    config.root
      .get('resources')
      .members()
      .map(({ key, value }) => [key.text, value.text]),
  );
  for (const { id, members } of config.groups) {
    for (const member of members) {
      const { text } = member;
      if (/^#?omit$/.test(listed.get(text) ?? '')) {
        checker.problems.push(
          siteProblem(
            'group-member',
            member,
            `The group ${id} lists ${text}, which "resources" omits. Remove one of the two entries.`,
          ),
        );
      } else if (!listed.has(text) && !mayExist(site, text)) {
        const message = `The group ${id} lists ${quote(text)}, which is not a resource of this guide.`;
        checker.problems.push(
          problemWith('group-member', member, message, resourceMeant(site, text, checker)),
        );
      }
    }
  }
}

/** Gives the type that the profile constrains, where it is found. */
function checkProfile(site: Site, profile: Written, checker: LinkChecker): string | undefined {
  const { definitions, library, store } = site.model;
  const key = withoutVersion(profile.text);
  const found = definitions.find(key, STRUCTURE_KINDS);
  if (found) return definitions.typeOf(found);
  const isOwn = key.startsWith(`${site.canonical}/`);
  if (store.withUrl(key).length > 0 || (!isOwn && library.missing.length > 0)) return undefined;
  const meant = checker.search(`profile ${key}`, () => {
    const id = key.slice(key.lastIndexOf('/') + 1);
    const { found: artifacts, ...rest } = artifactsMeant(site, 'StructureDefinition', id);
    return { ...rest, names: artifacts.map(({ url }) => url) };
  });
  checker.problems.push(
    problemWith(
      'listed-resource',
      profile,
      `The profile ${quote(key)} is not in this guide or its dependencies.`,
      meant,
    ),
  );
  return undefined;
}

export function checkListedResources(site: Site, checker: LinkChecker): void {
  const config = site.config();
  for (const { key: name, value } of config.root.get('resources').members()) {
    const key = config.written(name);
    const isElsewhere = !value.get('reference').isAbsent || /^#?omit$/.test(value.text ?? '');
    if (key && !isElsewhere && !mayExist(site, key.text)) {
      const message = `${quote(key.text)} is not a resource of this guide, so the Publisher cannot load it.`;
      checker.problems.push(
        problemWith('listed-resource', key, message, resourceMeant(site, key.text, checker)),
      );
    }
    for (const profile of ['exampleCanonical', 'profile'].flatMap((each) => config.all(value.get(each))))
      checkProfile(site, profile, checker);
  }
}

export function checkGlobalProfiles(site: Site, checker: LinkChecker): void {
  const config = site.config();
  const { definitions, library } = site.model;
  for (const { key: name, value } of config.root.get('global').members()) {
    const key = config.written(name);
    const types = config.all(value).flatMap((profile) => checkProfile(site, profile, checker) ?? []);
    if (!key) continue;
    const other = types.find((type) => !definitions.ancestryOf(key.text).includes(type) && type !== key.text);
    if (other !== undefined) {
      const message = `This global profile is for ${other}, so no ${key.text} can conform to it.`;
      checker.problems.push(
        siteProblem(
          'listed-resource',
          key,
          message,
          ...(types.length === 1 ? [changeTo(key, other, false)] : []),
        ),
      );
    } else if (!definitions.type(key.text)) {
      const names = nearest(
        key.text,
        library
          .core(library.release)
          .entries('resource')
          .map(({ id = '' }) => id),
      );
      checker.problems.push(
        problemWith('listed-resource', key, `${quote(key.text)} is not a resource type.`, {
          names,
          isCertain: false,
        }),
      );
    }
  }
}
