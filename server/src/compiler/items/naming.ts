// Names and ids: their form, and that no two items share one.
import { isUri } from '../../fhir/canonicals';
import { DEFINITION_KINDS } from '../../fhir/library';
import { isLocal, type Definition } from '../core/definitions';
import { ID_FORMAT } from '../../fhir/primitives';
import type { Span } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { inReadingOrder, type Declaration } from '../../source/declaration';
import type { ExpandedRule } from '../../source/expansion/expanded-rule';
import { isTopLevel, propertySetBy, type LocalDefinition } from '../core/identity';
import { textAt, type Site } from '../../source/places';
import { quote, replacement } from '../../source/suggestions';
import { getsId, standsAlone } from './instance-resource';
import { addMetadata } from '../keywords/metadata';

const COMPUTABLE_NAME = /^[A-Z]\w{0,254}$/;

function where(other: Declaration, { uri }: Declaration): string {
  return other.uri === uri ? 'in this file' : `in ${other.fileName}`;
}

function warnIfDisplaced(checker: Checker): boolean {
  const { model, declaration, definition, home, nameSpan } = checker;
  const { kind, name } = declaration;
  const rival = definition && model.definitions.displacerOf(definition)?.declaration;
  if (!rival) return false;
  const message = `The ${rival.kind} ${where(rival, declaration)} is named ${quote(name)} too, so SUSHI skips this ${kind} without a message. Rename one of the two.`;
  const related = { place: rival.namePlace, message: 'The one that SUSHI builds' };
  checker.report('sushi-limitation', home, nameSpan, message, { related });
  return true;
}

/** Whether SUSHI skips the item, since another has its name. */
export function checkName(checker: Checker): boolean {
  const { model, declaration, home, nameSpan } = checker;
  const { kind, name } = declaration;
  if (!name || kind === 'Alias') return false;
  const earlier = model
    .namesakes(name)
    .filter((other) => other.kind !== 'Alias' && inReadingOrder(other, declaration) < 0);
  const twin = earlier.find((other) => other.kind === kind);
  const other =
    twin ?? earlier.find((one) => one.kind !== kind && one.kind !== 'RuleSet' && kind !== 'RuleSet');
  if (!twin && warnIfDisplaced(checker)) return true;
  if (!other) return false;
  const related = { place: other.namePlace, message: 'The first one' };
  const fault = `The ${other.kind} ${where(other, declaration)} is already named ${quote(name)}`;
  if (twin) checker.report('duplicate-name', home, nameSpan, `${fault}.`, { related });
  else
    checker.report(
      'shared-name',
      home,
      nameSpan,
      `${fault}, so the name is ambiguous. Rename one of the two.`,
      {
        related,
      },
    );
  return twin !== undefined;
}

function ruleFor(
  checker: Checker,
  rules: readonly ExpandedRule[],
  property: string,
): { site: Site; span: Span; isCode: boolean } | undefined {
  const found = rules.findLast(
    (one) => propertySetBy(one.rule, checker.declaration.kind) === property && isTopLevel(one),
  );
  if (!found) return undefined;
  const value = 'value' in found.rule ? found.rule.value : undefined;
  return { site: found.site, span: value ?? found.rule, isCode: value?.kind === 'code' };
}

function asId(text: string): string {
  return text.replace(/[^A-Za-z0-9.-]+/g, '-').slice(0, 64);
}

function checkIdForm(
  checker: Checker,
  { id, declaration }: LocalDefinition,
  byRule: ReturnType<typeof ruleFor>,
): void {
  if (ID_FORMAT.accepts(id) && !byRule?.isCode) return;
  const keyword = declaration.metadata('Id')?.name;
  const { site, span } = byRule ?? { site: checker.home, span: keyword ?? checker.nameSpan };
  const isInstance = declaration.kind === 'Instance';
  const fixed = asId(id);
  const repairs = byRule
    ? [replacement(span, `"${fixed}"`)]
    : keyword
      ? [replacement(span, fixed)]
      : isInstance
        ? []
        : [addMetadata(checker, `Id: ${fixed}`)];
  if (!byRule && !isInstance && COMPUTABLE_NAME.test(id)) {
    checker.report(
      'unconventional-name',
      site,
      span,
      `${quote(id)} is not a valid id, so SUSHI changes it to ${quote(fixed)}.`,
      { repairs },
    );
    return;
  }
  const source = byRule || keyword ? '' : `With no ${isInstance ? 'id rule' : 'Id'}, the name is the id. `;
  const message = byRule?.isCode
    ? 'An id is a string, not a code. Write it in quotes.'
    : `${source}${quote(id)} is not a valid id: use ${ID_FORMAT.expected}.`;
  checker.report('invalid-id', site, span, message, { repairs });
}

function checkIdIsFree(checker: Checker, own: LocalDefinition, byRule: ReturnType<typeof ruleFor>): void {
  const { definitions } = checker.model;
  const { declaration, id } = own;
  const isInstance = declaration.kind === 'Instance';
  const isRival = (other: LocalDefinition): boolean =>
    other.id === id &&
    other.usage !== 'inline' &&
    !definitions.displacerOf(other) &&
    (other.declaration.kind === 'Instance') === isInstance &&
    (other.name !== own.name || other.declaration.kind !== declaration.kind) &&
    inReadingOrder(other.declaration, declaration) < 0 &&
    definitions.resourceTypeOf(other) === (definitions.resourceTypeOf(own) ?? '');
  const first = own.usage === 'inline' ? undefined : definitions.local.get(id).find(isRival);
  if (!first) return;
  const { site, span } = byRule ?? {
    site: checker.home,
    span: declaration.metadata('Id')?.name ?? checker.nameSpan,
  };
  const message = `${first.name} ${where(first.declaration, declaration)} already has the id ${quote(id)}. Each ${definitions.resourceTypeOf(own)} needs its own id.`;
  checker.report('duplicate-id', site, span, message, {
    related: { place: first.declaration.namePlace, message: 'The first one' },
  });
}

/** Versions of one resource may share a URL. Two with one id are at fault for that. */
function checkUrlIsFree(checker: Checker, own: LocalDefinition, rules: readonly ExpandedRule[]): void {
  const { definitions } = checker.model;
  const { declaration, url } = own;
  if (url === undefined || own.usage === 'inline' || own.usage === 'example') return;
  const isTwin = (other: Definition): boolean =>
    other.url === url &&
    (isLocal(other)
      ? other.id !== own.id &&
        !definitions.displacerOf(other) &&
        other.version === own.version &&
        (other.usage ?? 'definition') === 'definition' &&
        inReadingOrder(other.declaration, declaration) < 0
      : other.source.role === 'predefined' &&
        (other.id === own.id || (other.version ?? own.version) === own.version));
  const twin = definitions.findAll(url, DEFINITION_KINDS).find(isTwin);
  if (!twin) return;
  const { site, span } = ruleFor(checker, rules, 'url') ?? { site: checker.home, span: checker.nameSpan };
  if (isLocal(twin)) {
    const message = `${twin.name} ${where(twin.declaration, declaration)} already has the URL ${quote(url)}, so a use of that URL finds only one of the two. Give each its own URL.`;
    const related = { place: twin.declaration.namePlace, message: 'The first one' };
    return checker.report('duplicate-url', site, span, message, { related });
  }
  const effect =
    twin.id === own.id ? 'SUSHI refuses to write this one' : 'tools use that resource instead of this item';
  const message = `A JSON or XML resource of this guide has the URL ${quote(url)} too, so ${effect}. Remove one of the two.`;
  checker.report('duplicate-url', site, span, message);
}

/** SUSHI refuses to write an instance that has the type, id and URL of a predefined resource. */
function checkIsNotPredefined(checker: Checker, own: LocalDefinition): void {
  const { definitions, library } = checker.model;
  // A definition's URL is checked by itself.
  if (own.usage === 'inline' || own.usage === 'definition') return;
  const predefined = library.packages.find(({ role }) => role === 'predefined');
  const twins = predefined?.find(own.id).filter(({ isInExportFolder }) => !isInExportFolder) ?? [];
  const type = twins.length > 0 ? definitions.resourceTypeOf(own) : undefined;
  if (!twins.some(({ id, resourceType, url }) => id === own.id && resourceType === type && url === own.url))
    return;
  const message = `A JSON or XML file of this guide is ${type}/${own.id} too, so SUSHI refuses to write this instance. Remove one of the two, or change its id.`;
  checker.report('duplicate-id', checker.home, checker.nameSpan, message);
}

function checkModelType(checker: Checker, rules: readonly ExpandedRule[]): void {
  const { site, span } = ruleFor(checker, rules, 'type') ?? {};
  const type = site && span && /^"(.*)"$/.exec(textAt(site, span))?.[1];
  if (!site || !span || type === undefined || isUri(type)) return;
  const message = `A logical model's type must be an absolute URL, and ${quote(type)} is not. Remove this rule to use the model's own URL.`;
  checker.report('doubtful-type', site, span, message);
}

export function checkIdentity(
  checker: Checker,
  own: LocalDefinition,
  rules: readonly ExpandedRule[],
  hasId: boolean,
): void {
  const idRule = ruleFor(checker, rules, 'id');
  checkUrlIsFree(checker, own, rules);
  if (own.declaration.kind === 'Logical') checkModelType(checker, rules);
  if (own.declaration.kind === 'Instance') {
    const structure = checker.model.definitions.structureOfInstance(own);
    const isStandalone = structure !== undefined && standsAlone(checker, structure);
    const isNamedById = hasId && isStandalone && getsId(checker, own, structure);
    // A value of the wrong type, or of the type id, has been judged as a value.
    if (
      (idRule || isNamedById) &&
      !checker.problems.some(
        ({ code, message }) => code === 'invalid-value' && message.includes(quote(own.id)),
      )
    )
      checkIdForm(checker, own, idRule);
    if (isStandalone) checkIdIsFree(checker, own, idRule);
    if (isStandalone) checkIsNotPredefined(checker, own);
    return;
  }
  checkIdForm(checker, own, idRule);
  checkIdIsFree(checker, own, idRule);
  const name = own.exportedName ?? own.name;
  if (COMPUTABLE_NAME.test(name)) return;
  const { site, span } = ruleFor(checker, rules, 'name') ?? { site: checker.home, span: checker.nameSpan };
  checker.report(
    'unconventional-name',
    site,
    span,
    `The name ${quote(name)} should start with a capital letter and contain only letters, digits and "_", because code generators use it.`,
  );
}
