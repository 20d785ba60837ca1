// The pages of the FHIR specification, so far as their names can be told without a list of them.
import type { DefinitionPackage } from '../../fhir/library';
import { nearest } from '../../wording/phrases';

/** The first word of each page that is not named for a definition. */
const TOPICS = new Set(
  `administration ansi artifact async audit ballot batch best broken catalog cda change clinicalreasoning
  clinicalsummary cm comparison conformance cpt cqf credits cvx datatypes defining diagnostics diff document
  documentation documents downloads ehr exchange exchanging extensibility fhir fhirpatch fhirpath financial fmg
  formats foundation general genomics glossary graphql help history http icd implsupport index integrated iso iso3166
  json languages license lifecycle logical loinc managing mapping mappings mdc medications message messaging metadata
  metadatatypes modules ncimeta nd ndc ndfrt notification ns obligations oids op operation operations operationslist
  overview packages patterns pharmacy profilelist profiling pushpull r3maps r4b r4maps rdf references rendering
  resourceguide resourcelist rxnorm safety sc search secpriv security services sid signatures smart snomedct storage
  subscriptions summary terminologies terminology testing toc todo transaction types ucum uml unii updates usecases
  validation versioning versions w5 wglist workflow xds xml`.split(/\s+/),
);

/** The pages that a table copied from the specification links to. No template gives one of these. */
const COPIED_PAGE =
  /^((valueset|codesystem|extension)-[a-z\d-]+|datatypes(-definitions)?|metadatatypes|references|formats|conformance-rules|terminologies|extensibility(-definitions)?|types|backboneelement|narrative|fhirpath|elementdefinition)$/;
/** Resource types that are also a usual name for a page of a guide or a template. */
const USUAL_PAGE = /^(list|library|group|media|parameters|requirements|resource|extension|element|logical)$/;

/** The start of a link to the release that the guide builds on. */
const IN_LIQUID = /^\{\{-?\s*site\.data\.fhir\.path\s*-?\}\}/;

export class Specification {
  private readonly names: ReadonlySet<string>;
  private readonly resources: ReadonlySet<string>;

  constructor(
    core: DefinitionPackage,
    private readonly release: string,
  ) {
    const entries = (['resource', 'type', 'profile', 'logical'] as const).flatMap((kind) =>
      core.entries(kind),
    );
    this.names = new Set(entries.map(({ id = '' }) => id.toLowerCase()));
    this.resources = new Set(core.entries('resource').map(({ id = '' }) => id.toLowerCase()));
  }

  /** Whether the specification may have a page of this name. */
  mayHave(page: string): boolean {
    if (/^v[23]\/|^[a-z]+example\w*\.html$/.test(page)) return true;
    const [, word = ''] = /^([a-z\d]+)[a-z\d.-]*\.html$/.exec(page) ?? [];
    return TOPICS.has(word) || this.names.has(word);
  }

  /** Whether the name is surely that of one of the specification's pages. */
  has(page: string): boolean {
    const [, stem = ''] = /^([a-z\d-]+)\.html$/.exec(page) ?? [];
    const type = stem.replace(/-(definitions|examples|mappings)$/, '');
    return COPIED_PAGE.test(stem) || (this.resources.has(type) && !USUAL_PAGE.test(stem));
  }

  /** The address of the release on the web. */
  get base(): string {
    return `http://hl7.org/fhir/${this.release.toUpperCase()}/`;
  }

  /** For a link into the specification that is plainly wrong, the link that is meant. */
  corrected(target: string): string | undefined {
    const web = this.base;
    const base = IN_LIQUID.exec(target)?.[0] ?? (target.startsWith(web) ? web : undefined);
    const [, slash, stem, anchor] = /^(\/?)([\w-]{1,60})\.html(#.*|)$/.exec(target.slice(base?.length)) ?? [];
    if (base === undefined || stem === undefined) return undefined;
    const lower = stem.toLowerCase();
    const [meant] = this.mayHave(`${lower}.html`)
      ? [lower]
      : nearest(lower, lower.length > 6 ? this.names : []);
    return meant !== undefined && (meant !== stem || slash) ? `${base}${meant}.html${anchor}` : undefined;
  }
}
