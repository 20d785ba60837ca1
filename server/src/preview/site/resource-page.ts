// The page of one resource.
import { isReplaced } from '../../fhir/guide-parameters';
import type { JsonObject } from '../../fhir/resources';
import { isPackaged, type Listed, type Subject } from '../core/catalog';
import type { Drawing } from '../core/drawing';
import { isExample, kindOf, wordsOf } from '../core/groups';
import { h, separated, type Content } from '../core/html';
import { prose } from '../core/prose';
import { usageOf } from '../core/usage';
import { objectsIn, textOf, textsIn } from '../core/values';
import { breakable, code, facts, section, type Fact } from '../core/widgets';
import { instanceBody } from '../instances/instance';
import { authoredFile } from '../pages/authored';
import { structureFacts, StructureView } from '../structures/structure';
import { codeSystemBody, codeSystemFacts } from '../terminology/code-system';
import { valueSetBody } from '../terminology/value-set';
import type { Page } from './frame';

const MOST_USERS = 100;

interface Parts {
  readonly facts?: readonly Fact[];
  readonly body: Content;
  /** What comes last, because it is long. */
  readonly appendix?: Content;
}

function commonFacts({ links, model }: Drawing, { resource }: Subject, json: JsonObject): Fact[] {
  const summary = resource?.origin === 'package' ? resource.summary : undefined;
  const source = summary && isPackaged(summary) ? summary.source : undefined;
  const claimed = textsIn(objectsIn(json.meta)[0]?.profile);
  const declared = resource?.profile?.();
  const profiles =
    claimed.length > 0 || !declared || declared.endsWith(`/${textOf(json.resourceType)}`)
      ? claimed
      : [declared];
  const isDefinition = json.url !== undefined;
  const ofGuide = source ? undefined : model.settings.version;
  const applied = isReplaced(model.store.publication, 'version') ? ofGuide : undefined;
  return [
    ['URL', code(breakable(textOf(json.url)))],
    ['Version', isDefinition && (applied ?? textOf(json.version) ?? ofGuide)],
    [
      'Status',
      isDefinition && separated([textOf(json.status), json.experimental === true && 'experimental']),
    ],
    ['Name', isDefinition && textOf(json.name)],
    ['Package', source && `${source.id} ${source.version}`],
    ['Profile', separated(profiles.map((url) => links.toCanonical(url)))],
  ];
}

function specialParts(drawing: Drawing, { resource }: Subject, json: JsonObject): Parts | undefined {
  if (json.resourceType === 'ValueSet') return { body: valueSetBody(drawing, json) };
  if (json.resourceType === 'CodeSystem')
    return { facts: codeSystemFacts(drawing, json), body: codeSystemBody(drawing, json) };
  const view =
    json.resourceType === 'StructureDefinition' && resource && StructureView.of(drawing, resource, json);
  if (!view) return undefined;
  return {
    facts: structureFacts(drawing, json),
    body: [view.part('views'), view.summaries()],
    appendix: section('Element Details', view.part('details')),
  };
}

function partsOf(drawing: Drawing, subject: Subject, json: JsonObject): Parts {
  try {
    return specialParts(drawing, subject, json) ?? { body: instanceBody(drawing, json) };
  } catch (fault) {
    // A member has the wrong shape, which validation reports.
    if (!(fault instanceof TypeError)) throw fault;
    drawing.notices.add(`A member of ${subject.name} has the wrong shape, so only its outline is shown.`);
    return { body: instanceBody(drawing, json) };
  }
}

function usage(drawing: Drawing, url: string): Content {
  const { derived, users, examples } = usageOf(drawing.surroundings, url);
  const listed = (all: readonly Listed[]): Content => [
    separated(all.slice(0, MOST_USERS).map((one) => drawing.links.withTitle(one))),
    all.length > MOST_USERS && ` and ${all.length - MOST_USERS} more`,
  ];
  return facts([
    ['Derived', listed(derived)],
    ['Used By', listed(users)],
    ['Examples', listed(examples)],
  ]);
}

export function resourcePage(drawing: Drawing, subject: Subject & Partial<Listed>): Page {
  const { links, catalog, surroundings } = drawing;
  const json = catalog.jsonOf(subject);
  const { title, description } = wordsOf(drawing, subject);
  const kind = kindOf(drawing, subject).replace(/([a-z])([A-Z])/g, '$1 $2');
  const page = { title, kind: isExample(drawing, subject) ? `Example ${kind}` : kind };
  if (!json) {
    const cause = subject.declaration
      ? 'does not build: it has an error, or what it builds on is not loaded'
      : 'cannot be read';
    return { ...page, content: [prose(links, description), h('p', 'notice', `${subject.name} ${cause}.`)] };
  }
  if (subject.resource?.isWhole() === false)
    drawing.notices.add(
      `${subject.name} is incomplete: it or its parent has an error, or needs a package that is not loaded.`,
    );
  const { intro, notes } = (subject.stem && surroundings.site?.introAndNotesOf({ stem: subject.stem })) || {};
  const parts = partsOf(drawing, subject, json);
  const isDefinition = typeof json.url === 'string';
  return {
    ...page,
    content: [
      facts([...commonFacts(drawing, subject, json), ...(parts.facts ?? [])], 'facts summary'),
      description !== title && prose(links, description),
      isDefinition && prose(links, json.purpose),
      authoredFile(drawing, intro),
      parts.body,
      section('Usage', typeof json.url === 'string' && usage(drawing, json.url)),
      section('Notes', authoredFile(drawing, notes)),
      section('Copyright', isDefinition && prose(links, json.copyright)),
      parts.appendix,
    ],
  };
}
