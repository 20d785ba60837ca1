// The scripts and style sheets that the Publisher does not allow in a page. None is ever fetched or run.
import { quote } from '../../wording/phrases';
import type { Script } from '../pages/outline';
import type { SiteMap } from '../site/site-map';
import { siteProblem, type SiteProblem } from './problem';

const TRUSTED = {
  script:
    /^https?:\/\/hl7\.org\/fhir\/(history-cm|assets-hist\/js\/jquery|plain-lang)\.js$|googletagmanager\.com/,
  link: /^http:\/\/(cql\.)?hl7\.org\//,
};

export function scriptProblems(map: SiteMap, script: Script): SiteProblem[] {
  const { tag, source } = script;
  if (source === undefined) {
    // In other guides the QA only warns of it.
    const isOfHl7 = tag === 'script' && map.canonical.includes('hl7.org/fhir');
    const message =
      "The Publisher does not allow a script in a page of HL7's. Move it to a .js file of the template.";
    return isOfHl7 ? [siteProblem('page-script', script, message)] : [];
  }
  if (!/^https?:/.test(source) || TRUSTED[tag].test(source)) return [];
  const message = `A page must not load ${quote(source)} from another site, so the Publisher stops. Put a copy in the template.`;
  return [siteProblem('page-script', script, message)];
}
