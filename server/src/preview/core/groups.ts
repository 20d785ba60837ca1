// What kind of artifact a resource is, in the Publisher's words.
import type { YamlValue } from '../../guide/config/yaml';
import type { SiteConfig } from '../../guide/site/site-config';
import { oncePer } from '../../wording/name-index';
import type { Subject, Listed } from './catalog';
import type { Drawing } from './drawing';
import { textOf } from './values';

const EXAMPLES = 'Example: Example Instances';
const OTHER = 'Other';

/** In the order of artifacts.html, by the kind of structure or else the type of resource. */
const GROUPS = new Map([
  ['ActorDefinition', 'Requirements: Actor Definitions'],
  ['Requirements', 'Requirements: Formal Requirements'],
  ['CapabilityStatement', 'Behavior: Capability Statements'],
  ['OperationDefinition', 'Behavior: Operation Definitions'],
  ['MessageDefinition', 'Behavior: Message Definitions'],
  ['SearchParameter', 'Behavior: Search Parameters'],
  ['ActivityDefinition', 'Knowledge Artifacts: Activity Definitions'],
  ['PlanDefinition', 'Knowledge Artifacts: Plan Definitions'],
  ['Measure', 'Knowledge Artifacts: Measure'],
  ['Library', 'Knowledge Artifacts: Libraries'],
  ['GraphDefinition', 'Structures: Graph Definitions'],
  ['Logical Model', 'Structures: Logical Models'],
  ['Questionnaire', 'Structures: Questionnaires'],
  ['Resource Profile', 'Structures: Resource Profiles'],
  ['Data Type Profile', 'Structures: Data Type Profiles'],
  ['Extension', 'Structures: Extension Definitions'],
  ['ValueSet', 'Terminology: Value Sets'],
  ['CodeSystem', 'Terminology: Code Systems'],
  ['NamingSystem', 'Terminology: Naming Systems'],
  ['StructureMap', 'Terminology: Structure Maps'],
  ['ConceptMap', 'Terminology: Concept Maps'],
  ['ExampleScenario', 'Example: Example Scenarios'],
]);

export function kindOf({ catalog }: Drawing, subject: Subject): string {
  const json =
    subject.resource?.summary.resourceType === 'StructureDefinition' ? subject.resource.json() : undefined;
  if (!json)
    return (
      textOf(catalog.jsonOf(subject)?.resourceType)?.replace(/^.*\//, '') ??
      subject.declaration?.kind ??
      'Resource'
    );
  if (json.kind === 'logical') return 'Logical Model';
  const kind = json.kind === 'resource' ? 'Resource' : 'Data Type';
  if (json.derivation !== 'constraint') return kind;
  return json.type === 'Extension' ? 'Extension' : `${kind} Profile`;
}

const listings = oncePer(
  (config: SiteConfig) =>
    new Map(
      config.root
        .get('resources')
        .members()
        .map(({ key, value }) => [key.text, value]),
    ),
);

/** Its entry in the configuration's `resources`. */
function listingOf(
  { surroundings: { site } }: Drawing,
  { reference }: Partial<Listed>,
): YamlValue | undefined {
  return site && reference !== undefined ? listings(site.config()).get(reference) : undefined;
}

export function isExample({ model }: Drawing, { resource, reference = '' }: Partial<Listed>): boolean {
  return model.store.publication.resources?.[reference]?.isExample ?? resource?.isExample ?? false;
}

/** An instance's own keywords say this, since most resources have no element for it. */
export function wordsOf(drawing: Drawing, subject: Subject): { title: string; description?: string } {
  const json = drawing.catalog.jsonOf(subject);
  const listing = listingOf(drawing, subject);
  const keyword = (name: 'Title' | 'Description'): string | undefined =>
    subject.declaration?.metadata(name)?.string?.value;
  const own = json?.url !== undefined || !subject.declaration ? json : undefined;
  return {
    title: textOf(own?.title) || listing?.get('name').text || keyword('Title') || subject.name,
    description: textOf(own?.description) ?? listing?.get('description').text ?? keyword('Description'),
  };
}

export interface Group {
  readonly name: string;
  readonly description?: string;
  readonly members: Listed[];
}

/** The author's groups first. */
export function groupsOf(drawing: Drawing): Group[] {
  const config = drawing.surroundings.site?.config();
  const groups = new Map<string, Group>();
  const chosen = new Map<string, string>();
  for (const { id, name, members } of config?.groups ?? []) {
    groups.set(id, {
      name,
      description: config?.root.get('groups').get(id).get('description').text,
      members: [],
    });
    for (const { text } of members) chosen.set(text, id);
  }
  for (const name of [...GROUPS.values(), EXAMPLES, OTHER]) groups.set(name, { name, members: [] });
  for (const one of drawing.catalog.all) {
    const given =
      chosen.get(one.reference) ?? chosen.get(one.name) ?? listingOf(drawing, one)?.get('groupingId').text;
    const usual = isExample(drawing, one) ? EXAMPLES : (GROUPS.get(kindOf(drawing, one)) ?? OTHER);
    (groups.get(given ?? usual) ?? groups.get(usual)!).members.push(one);
  }
  return [...groups.values()].filter(({ members }) => members.length > 0);
}
