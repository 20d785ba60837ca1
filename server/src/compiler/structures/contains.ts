// Adds slices.
import { withoutVersion } from '../../fhir/canonicals';
import type { Element } from '../../fhir/element';
import type { Facts } from '../../fhir/facts';
import { extensionUrlOf } from '../../fhir/relatives';
import { firstMinimum } from '../../fhir/type-slices';
import type { ContainsItem, ContainsRule, Word } from '../../syntax/tree';
import type { Checker } from '../core/checker';
import { isLocal, nameOf, type Definition } from '../core/definitions';
import { lookUp, peek, resolve, type Resolved } from '../core/names';
import { label } from '../paths/label';
import type { Stop } from '../core/trail';
import { lineEndOf, type Site } from '../../source/places';
import { linkTo } from '../core/record';
import type { Repair } from '../../source/reporter';
import { quote } from '../../source/suggestions';
import { applyCardinality, applyFlags } from './cardinality';
import { slicingRules } from './slicing-rules';
import { checkExtensionUse } from '../paths/extension-use';

const BY_URL = { discriminator: [{ type: 'value', path: 'url' }], ordered: false, rules: 'open' };

function slicingRepair(site: Site, list: Element, rule: ContainsRule): Repair {
  // A [+] is not repeated: a constraint's path holds none.
  const text = slicingRules(list, rule.path?.text ?? '')
    .map((line) => `${line}${lineEndOf(site.run)}${' '.repeat(rule.indent)}`)
    .join('');
  return { title: 'Add the slicing rules', edits: [{ start: rule.start, end: rule.start, text }] };
}

function checkSliceable(checker: Checker, site: Site, list: Element, rule: ContainsRule): boolean {
  const { facts } = list;
  const span = rule.path ?? rule;
  const refuse = (reason: string, repairs?: Repair[]): false => {
    checker.report('invalid-slicing', site, span, `${label(list)} ${reason}`, { repairs });
    return false;
  };
  if (list.isUncertain) return true;
  if (list.isChoice && list.sliced)
    return refuse(`is one type of a choice, so it cannot be sliced again. Slice ${label(list.sliced)}.`);
  if (!facts.isList && facts.max <= 1 && !list.isChoice)
    return refuse('does not repeat and is not a choice, so it cannot be sliced.');
  if (!facts.slicing && !list.sliced && !checker.lostSlices.has('*')) {
    const reason =
      'has no slicing yet. Add ^slicing rules, which say how its slices differ, before "contains".';
    return refuse(reason, [slicingRepair(site, list, rule)]);
  }
  const { owner } = list.originOf('slicing');
  if (facts.slicing?.rules === 'closed' && !list.isChoice && owner !== checker.definition) {
    const message = `${nameOf(owner)} closes the slicing of ${label(list)}, so a slice that is added here can never be used.`;
    checker.report('doubtful-slicing', site, span, message);
  }
  return true;
}

/** The slices of a faulty rule can be named, but no instance is faulted for lacking them. */
function optional(item: ContainsItem): ContainsItem {
  return { ...item, cardinality: item.cardinality && { ...item.cardinality, min: 0 } };
}

function reportDuplicate(
  checker: Checker,
  site: Site,
  name: Word,
  existing: Element,
  url: string | undefined,
): void {
  const { declared } = existing;
  const related = linkTo(declared, 'The first one');
  const isSame = url !== undefined && extensionUrlOf(existing) === url;
  const message = `${label(existing.sliced ?? existing)} already has a slice named ${quote(name.text)}, from ${nameOf(declared.owner)}.`;
  // An extension that could not be found may be the same one.
  if (url === undefined || isSame || !existing.facts.uncertain)
    checker.report(isSame ? 'redundant-rule' : 'duplicate-slice', site, name, message, { related });
}

/** Which of two items SUSHI then takes for the URL depends on the order in which it comes to need them. */
function sharesUrl({ model }: Checker, definition: Definition): boolean {
  if (!isLocal(definition) || definition.url === undefined) return false;
  const namesakes = model.definitions.findAll(definition.url, ['extension']);
  return namesakes.some(
    (other) => other !== definition && isLocal(other) && other.version === definition.version,
  );
}

/** `contains X` names an extension where one is called so, and else declares a sub-extension. */
function extensionOf(
  checker: Checker,
  site: Site,
  list: Element | undefined,
  { extension, name, cardinality }: ContainsItem,
): Resolved | undefined {
  const use = { element: list };
  if (extension) return resolve(checker, site, extension, 'extension', use);
  // The author may be typing an extension's name, with "named" still to come.
  if (name && list?.isExtensionList && !cardinality) lookUp(checker, site, name, 'extension', use);
  return undefined;
}

function reportInline(checker: Checker, site: Site, list: Element, name: Word): void {
  const { definition } = peek(checker.model, site, name, 'extension');
  checker.mentions.push(peek(checker.model, site, name, 'extension', { element: list }));
  const sliceName = (definition?.id ?? '').replace(/.*[.]/, '');
  const repairs = definition
    ? [{ title: 'Name the slice', edits: [{ start: name.end, end: name.end, text: ` named ${sliceName}` }] }]
    : [];
  const message = `Only an Extension can declare sub-extensions. Here, name a standalone one: "contains ${definition ? name.text : 'MyExtension'} named ${definition ? sliceName : name.text}".`;
  checker.report('invalid-slicing', site, name, message, { repairs });
}

function addItem(checker: Checker, site: Site, { element: list, step }: Stop, item: ContainsItem): void {
  const takesExtensions = list.onlyType?.code === 'Extension' && !list.sliced;
  const resolved = extensionOf(checker, site, list, item);
  const { name, extension, cardinality } = item;
  // Without its cardinality, a URL is an extension that is still being typed, and no slice.
  if (!name || (!cardinality && name.text.includes(':'))) return;
  if (extension && !takesExtensions && !list.isUncertain) {
    checker.report(
      'invalid-slicing',
      site,
      extension,
      `Only extension and modifierExtension take "… named …". For ${label(list)}, give the slice's name alone.`,
    );
  }
  const definition = takesExtensions ? resolved?.definition : undefined;
  const url = takesExtensions && resolved ? (definition?.url ?? resolved.text) : undefined;
  const version = definition && resolved ? resolved.text.slice(withoutVersion(resolved.text).length) : '';
  const mention = { kind: 'slice', mode: 'constraint', site, word: name, scope: list } as const;
  let slice = list.slice(name.text);
  if (slice) {
    checker.mentions.push({ ...mention, element: slice });
    if (!resolved || definition) reportDuplicate(checker, site, name, slice, url);
    if (url === undefined || extensionUrlOf(slice) !== url) return;
  } else {
    const facts: Partial<Facts> = {
      ...(url !== undefined && {
        types: [
          { code: 'Extension', profiles: [...(list.onlyType?.profiles ?? []), url + version], targets: [] },
        ],
        uncertain: !definition || sharesUrl(checker, definition) || undefined,
      }),
      min: firstMinimum(list),
    };
    slice = list.addSlice(
      name.text,
      facts,
      checker.origin(list, site, name, `${list.id}${list.sliced ? '/' : ':'}${name.text}`),
    );
    checker.mentions.push({ ...mention, element: slice, declares: true });
    if (definition && extension)
      checkExtensionUse(checker, { list, step, site, word: extension, definition, checksContext: true });
    if (resolved && !definition) checker.lostSlices.add(resolved.word.text);
    if (takesExtensions && !extension) {
      const urlElement = slice.child('url');
      const fixed = urlElement?.facts.assigned?.value;
      if (typeof fixed === 'string' && fixed !== name.text) {
        const message = `A sub-extension's name is its URL, but every ${label(list)} has the URL ${fixed}.`;
        checker.report('conflicting-value', site, name, message);
      }
      urlElement?.constrain(
        { assigned: { type: 'uri', value: name.text, exactly: true } },
        checker.ruleOrigin(urlElement),
      );
      if (checker.declaration.kind !== 'Extension') reportInline(checker, site, list, name);
    }
  }
  if (cardinality) applyCardinality(checker, site, slice, cardinality);
  applyFlags(checker, site, slice, item.flags);
}

export function applyContains(
  checker: Checker,
  site: Site,
  stop: Stop | undefined,
  rule: ContainsRule,
): void {
  if (!stop) {
    for (const item of rule.items) {
      extensionOf(checker, site, undefined, item);
      for (const word of [item.name, item.extension]) if (word) checker.lostSlices.add(word.text);
    }
    return;
  }
  const list = stop.element;
  if (list.onlyType?.code === 'Extension' && !list.sliced && !list.facts.slicing)
    list.imply({ slicing: BY_URL }, checker.ruleOrigin(list));
  const isSound = checkSliceable(checker, site, list, rule);
  for (const item of rule.items) addItem(checker, site, stop, isSound ? item : optional(item));
}
