// The names under `parameters`. The QA reports one that FHIR's tools do not define.
import { nearest, quote } from '../../wording/phrases';
import type { Site } from '../site/site';
import { problemWith } from './links';
import { siteProblem, type SiteProblem } from './problem';

const CODE_SYSTEMS = [
  'http://hl7.org/fhir/tools/CodeSystem/ig-parameters',
  'http://hl7.org/fhir/guide-parameter-code',
];
/** Those that the Publisher or HL7's templates read, and that the built-in code systems may lack. */
const NEWER =
  `additional-resource apply-wg custom-resource dataset default-wg excludejson excludelogbinaryformat
  excludemap excludettl excludexml fixed-value-format fmm-definition generate-uml globals-in-artifacts
  i18n-default-lang i18n-lang infer-resource-conformance jira-code lang-pack language-translations-mode
  log-loaded-resources logged-when-scanning no-cibuild-issues no-expansions-files no-ig-database no-xig-link
  path-factory path-liquid-ig path-liquid-template path-test pin-canonicals pin-manifest profile-test-cases related-ig
  requirements-category-vs resource-language-policy shownav suppress-mappings term-params-in-artifacts
  test-data-factories toggle-changes translation-sources translation-supplements tx-unload-early
  version-comparison-master viewDefinition wcag-conformant x-version`.split(/\s+/);

/** Empty where the tools package is not loaded. */
function knownNames({ model }: Site): Set<string> {
  const [tools, core] = CODE_SYSTEMS.map((url) =>
    model.library.packages
      .flatMap((source) => source.find(url))
      .flatMap((entry) => {
        const { concept = [] } = (entry.read() ?? {}) as { concept?: readonly { code: string }[] };
        return concept.map(({ code }) => code);
      }),
  );
  return new Set(tools.length > 0 ? [...tools, ...core, ...NEWER] : []);
}

export function parameterProblems(site: Site): SiteProblem[] {
  const config = site.config();
  const section = config.root.get('parameters');
  if (section.items().length === 0) return [];
  if (!section.isMap) {
    const key = config.root.members().find((member) => member.key.text === 'parameters')!.key;
    return [
      siteProblem(
        'guide-parameter',
        key.span,
        '"parameters" takes one "name: value" a line, with no dash before it.',
      ),
    ];
  }
  const known = knownNames(site);
  return section.members().flatMap(({ key: name }) => {
    // A key with a system, `system#code`, is another tool's.
    const key = config.written(name);
    if (!key || known.size === 0 || known.has(key.text) || /#|^generate-/.test(key.text)) return [];
    const names = nearest(key.text, known);
    if (names.length === 0 && !site.template().isKnown) return [];
    const isCertain = names[0]?.toLowerCase() === key.text.toLowerCase();
    return problemWith('guide-parameter', key, `The Publisher has no parameter ${quote(key.text)}.`, {
      names,
      isCertain,
    });
  });
}
