// A guide that is only JSON, on the built-in packages.
import assert from 'node:assert/strict';
import { formatPath } from '../../src/fhir/json-path';
import { storedEntry } from '../../src/project/guide-store';
import { VALIDATION_CODES } from '../../src/validation/core/codes';
import { Validator } from '../../src/validation/validate';
import { builtInLibrary } from '../built-in';
import { summarize } from '../../src/workspace/packages/summary';

export const CANONICAL = 'http://ward.test/fhir';
export const CORE = 'http://hl7.org/fhir/StructureDefinition/';

export function storeOf(resources, { release = 'r4', missing = [], ...publication } = {}) {
  const library = { ...builtInLibrary(release), missing };
  const own = resources.map((json) => ({
    summary: summarize(json) ?? { kind: 'instance', resourceType: json.resourceType },
    origin: 'predefined',
    json: () => json,
    isWhole: () => true,
  }));
  const packaged = (key) => library.packages.flatMap((source) => source.find(key)).map(storedEntry);
  const having = (list, wanted) =>
    list.filter(({ summary }) =>
      Object.entries(wanted).every(([key, value]) => !value || summary[key] === value),
    );
  return {
    library,
    publication: { canonical: CANONICAL, isFshOnly: true, parameters: {}, extensions: [], ...publication },
    withUrl(canonical, resourceType) {
      const [url] = canonical.split('|');
      return url ? having([...own, ...packaged(url)], { url, resourceType }) : [];
    },
    own: (resourceType, id) => having(own, { resourceType, id })[0],
    allOwn: (resourceType) => having(own, { resourceType }),
    packaged: (resourceType, id) => having(packaged(id), { resourceType, id }),
  };
}

/** The findings of a resource, beside which the guide has `others`. */
export function validate(resource, others = [], settings = {}) {
  const store = storeOf([resource, ...others], settings);
  const steps = new Validator(store).validate(store.allOwn()[0]);
  let [step, pauses] = [steps.next(), 0];
  for (; !step.done; step = steps.next()) pauses++;
  const words = { subject: 'it', path: (path) => formatPath(path) || 'it' };
  const findings = step.value.findings.map((finding) => ({
    ...finding,
    at: formatPath(finding.path),
    isHint: finding.isHint || VALIDATION_CODES[finding.code] === 'hint',
    message: finding.message(words),
  }));
  return { findings, trials: step.value.trials, pauses };
}

/** Each expected finding is "code at path", with "hint " before a hint, and any words of its message after ": ". */
export function expectFindings(expected, resource, others = [], settings = {}) {
  const { findings } = validate(resource, others, settings);
  const actual = findings.map(({ isHint, code, at, message }, index) => {
    const [, words] = /: (.*)/.exec(expected[index] ?? '') ?? [];
    const said =
      words === undefined && expected[index] ? '' : `: ${message.includes(words) ? words : message}`;
    return `${isHint ? 'hint ' : ''}${code} at ${at || '.'}${said}`;
  });
  assert.deepEqual(actual, expected);
  return findings;
}

/** A profile with a differential, from an object whose keys are element ids without the type. */
export function profile(name, type, elements, more = {}) {
  const element = Object.entries(elements).map(([key, rules]) => {
    const id = key === '.' ? type : `${type}.${key}`;
    return { id, path: id.replace(/:[^.]*/g, ''), sliceName: /:([^.]*)$/.exec(id)?.[1], ...rules };
  });
  return {
    ...{
      resourceType: 'StructureDefinition',
      id: name,
      name,
      url: urlOf(name),
      type,
      derivation: 'constraint',
    },
    ...{ kind: 'resource', baseDefinition: CORE + type, differential: { element }, ...more },
  };
}

export const urlOf = (name) => `${CANONICAL}/StructureDefinition/${name}`;
export const claiming = (...names) => ({ meta: { profile: names.map(urlOf) } });
