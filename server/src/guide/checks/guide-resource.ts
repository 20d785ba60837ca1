// What the Publisher holds against the ImplementationGuide resource that the configuration gives.
import { isAbsolute } from '../../validation/core/publisher';
import type { Site } from '../site/site';
import { changeTo, siteProblem, type SiteProblem } from './problem';

const M49 = 'http://unstats.un.org/unsd/methods/m49/m49.htm';
const REGIONS: Partial<Record<string, string>> = { uv: `${M49}#001 "World"`, eu: `${M49}#150 "Europe"` };

/** The Publisher ignores `canonical`, and takes what comes before "/ImplementationGuide/" in the guide's URL. */
export function urlProblems(site: Site): SiteProblem[] {
  const config = site.config();
  const [url, canonical] = ['url', 'canonical'].map((name) => config.written(config.root.get(name)));
  if (!canonical) return [];
  const mismatch = `the Publisher takes ${site.canonical} for the canonical, and reports the URL of every definition.`;
  if (canonical.text.includes('/ImplementationGuide/')) {
    const meant = canonical.text.split('/ImplementationGuide/')[0];
    return [
      siteProblem(
        'guide-url',
        canonical,
        `The canonical must not contain "/ImplementationGuide/": ${mismatch}`,
        changeTo(canonical, meant, false),
      ),
    ];
  }
  if (canonical.text.endsWith('/')) {
    const message =
      'The canonical ends in "/", so the URL of every definition has two slashes, which the Publisher reports.';
    return [
      siteProblem(
        'guide-url',
        canonical,
        message,
        changeTo(canonical, canonical.text.replace(/\/+$/, ''), false),
      ),
    ];
  }
  if (!url || url.text.startsWith(`${canonical.text}/ImplementationGuide/`)) return [];
  const meant = `${canonical.text}/ImplementationGuide/${config.id}`;
  const fault =
    site.canonical === canonical.text
      ? 'the Publisher wants the URL of the ImplementationGuide resource.'
      : mismatch;
  return [
    siteProblem(
      'guide-url',
      url,
      `This "url" is not under the canonical as it should be: ${fault} Remove it, or write ${meant}.`,
      changeTo(url, meant, false),
    ),
  ];
}

export function dependencyUriProblems(site: Site): SiteProblem[] {
  const config = site.config();
  return config.root
    .get('dependencies')
    .members()
    .flatMap(({ value }) => config.written(value.get('uri')) ?? [])
    .filter(({ text }) => !isAbsolute(text))
    .map((uri) => {
      const message = `A dependency's "uri" must be the absolute URL of its ImplementationGuide. Write that URL, or remove the line.`;
      return siteProblem('guide-url', uri, message);
    });
}

export function jurisdictionProblems(site: Site): SiteProblem[] {
  const config = site.config();
  const id = config.written(config.root.get('packageId')) ?? config.written(config.root.get('id'));
  const realm = /^hl7\.fhir\.(?!(?:cda|test)(?:\.|$))([^.]+)/.exec(id?.text ?? '')?.[1];
  if (!id || realm === undefined) return [];
  const wanted = REGIONS[realm] ?? `urn:iso:std:iso:3166#${realm.toUpperCase()}`;
  const stated = config.root.get('jurisdiction').items();
  const [code] = wanted.split(' ');
  if (stated.some((each) => each.isMap || each.text?.split(' ')[0] === code)) return [];
  // Only for a StructureDefinition is it an error, and each may state its own.
  const lacksOwn = site.artifacts().all.some(({ type, declaration }) => {
    const states = declaration && site.model.store.resourceOf(declaration);
    return type === 'StructureDefinition' && states && states.json()?.jurisdiction === undefined;
  });
  if (!lacksOwn) return [];
  if (realm.length !== 2) {
    const message = `The Publisher takes "${realm}" in ${id.text} for a country, and reports the jurisdiction of each profile. Write hl7.fhir.REALM.${realm}, with "uv" or a country's two letters, or an id that does not start with "hl7.fhir.".`;
    return [siteProblem('guide-jurisdiction', id, message)];
  }
  const message = `The package id ${id.text} has the realm "${realm}", so the Publisher wants "jurisdiction: ${wanted}" for its profiles.`;
  const [first] = stated;
  if (first)
    return [siteProblem('guide-jurisdiction', first.span, message, changeTo(first.span, wanted, false))];
  const at = id.end + config.text.slice(id.end).search(/\r?\n|$/);
  const edit = {
    start: at,
    end: at,
    text: `${config.text.includes('\r\n') ? '\r\n' : '\n'}jurisdiction: ${wanted}`,
  };
  const isFree = config.root.members().every(({ key }) => key.text !== 'jurisdiction');
  return [
    siteProblem(
      'guide-jurisdiction',
      id,
      message,
      ...(isFree ? [{ title: 'Add the jurisdiction', edits: [edit], isCertain: false }] : []),
    ),
  ];
}
