// The names of what the Publisher and the base template make for every guide.

/** The pages, with their titles. */
export const GENERATED_PAGES: ReadonlyMap<string, string> = new Map([
  ['artifacts.html', 'Artifacts Summary'],
  ['toc.html', 'Table of Contents'],
  ['qa.html', 'QA Report'],
  ['searchform.html', 'Search'],
]);

const FORMATS = ['json', 'xml', 'ttl'];

/** The downloads that authors link to. */
export const DOWNLOADS: readonly string[] = [
  ...['package.tgz', 'full-ig.zip', 'csvs.zip', 'excels.zip', 'schematrons.zip', 'all-profiles.csv'],
  ...FORMATS.flatMap((format) => [`definitions.${format}.zip`, `examples.${format}.zip`]),
  'all-profiles.xlsx',
];

const OTHER_FILES = [
  /^(qa[.-][\w.-]+|package\.(db|(r\w+\.)?(tgz|manifest\.json))|validator(-[\w.-]+)?\.pack|ai\.zip|llms\.txt)$/,
  /^(expansions\.(json|xml)(\.zip)?|(codesystem|valueset)(-ref(-all)?)?-list\.(csv|json)|observations-summary\.xlsx)$/,
  /^((canonicals|sub-package-list|url-literals|usage-stats)\.json|fragment-usage-analysis\.csv|spec\.internals)$/,
  /^([a-z\d.-]+\.r\d\w?\.(tgz|manifest\.json)|[\w.-]+\.openapi\.json|comparison-[\w.-]+\/.*|ip[as]-comparison-.*)$/,
  // The icons that the Publisher copies from the specification.
  /^((icon[-_]|tbl_)[\w-]+\.(png|gif)|fhir\.css|cc0\.png|help(16)?\.png|tree-filter\.png|watermark\.png)$/,
  /^(external|lock|modifier|mustsupport|summary|target|information|warning|change|wiki|strip|header-tabs)\.png$/,
  /^assets(\/(css|js|fonts|ico)(\/.*)?|\/images)?$/,
  /^assets\/images\/(lang-[\w-]+|external|stripe|fcp-logo|dragon|hl7-logo-header|target|fhir-logo-www|download|search)\.png$/,
  /^assets\/images\/(001\.svg|link\.svg|logo_ansinew\.jpg)$/,
];

export function isGeneratedFile(name: string): boolean {
  return DOWNLOADS.includes(name) || OTHER_FILES.some((pattern) => pattern.test(name));
}

export const LINK_REFERENCES = 'fsh-link-references.md';

/** The includes about the whole guide that authors use, each with what it shows. */
export const FRAGMENTS: ReadonlyMap<string, string> = new Map([
  [LINK_REFERENCES, 'A link definition for each resource, so that `[Name]` links to its page'],
  ['ip-statements.xhtml', 'The intellectual property statements of the code systems in use'],
  ['dependency-table.xhtml', 'The packages that the guide depends on'],
  ['dependency-table-short.xhtml', 'The packages that the guide depends on, in short'],
  [
    'dependency-table-nontech.xhtml',
    'The guides that this one depends on, for readers who are not technical',
  ],
  ['globals-table.xhtml', 'The global profiles'],
  ['cross-version-analysis.xhtml', 'Whether the guide can be used with FHIR R4 and R4B alike'],
  ['cross-version-analysis-inline.xhtml', 'The same analysis, with no paragraph around it'],
  ['expansion-params.xhtml', 'The parameters with which value sets were expanded'],
]);

const OTHER_FRAGMENTS = [
  /^(list|table|maps|summary|version|json|sql|extension-(list|search)|(codesystem|valueset)(-ref(-all)?)?-list|related-igs)\b[\w.-]*\.xhtml$/,
  /^(canonical-index|(deleted|new)-extensions|deprecated-list|obligation-summary)\.xhtml$/,
  /^(fragment-\w[\w-]*\.html|(artifacts|toc|menu)\.xml)$/,
];

export function isGeneratedFragment(name: string): boolean {
  // A template with several languages has each fragment once for each of them.
  const plain = name.replace(/-[a-z]{2}(-[A-Z]{2})?(?=\.xhtml$)/, '');
  return FRAGMENTS.has(plain) || OTHER_FRAGMENTS.some((pattern) => pattern.test(name) || pattern.test(plain));
}

/** What the template puts on every page. */
export const COMMON_ANCHORS: readonly string[] = [
  ...['top', 'bottom', 'publish-box', 'ig-status', 'stripe', 'segment-header', 'segment-navbar'],
  ...['segment-breadcrumb', 'segment-content', 'segment-footer', 'segment-post-footer'],
];

/** The headings of artifacts.html for the resources that are in no group of the author's. */
export const USUAL_GROUPS: readonly string[] = Object.entries({
  Requirements: 'Actor Definitions,Formal Requirements',
  Behavior: 'Capability Statements,Operation Definitions,Message Definitions,Search Parameters',
  'Knowledge Artifacts': 'Activity Definitions,Plan Definitions,Measure,Libraries',
  Structures:
    'Graph Definitions,Logical Models,Questionnaires,Abstract Profiles,Resource Profiles,Data Type Profiles,Extension Definitions',
  Terminology: 'Value Sets,Code Systems,Naming Systems,Structure Maps,Concept Maps',
  'Testing Artifacts': 'TestPlans,TestScripts',
  Example: 'Example Scenarios,Example Instances,Example Supporting Instances',
})
  .flatMap(([area, groups]) => groups.split(',').map((group) => `${area}: ${group}`))
  .concat('Other');
