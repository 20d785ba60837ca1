// What there is to say of each kind of word that the record holds.
import type { Model } from '../../project/model';
import type { Mention, NameMention, SliceMention } from '../../compiler/core/record';
import { mayBeInMissingPackage } from '../../compiler/core/names';
import { likelyPackageOf } from '../../fhir/well-known-guides';
import type { NameRole } from '../../source/name-role';
import { parseCrossVersionUrl, withoutVersion } from '../../fhir/canonicals';
import { joined, paragraph, stacked, type Card } from '../cards/card';
import { definitionCard } from '../cards/definition-card';
import { elementCard, elementHeading } from '../cards/element-card';
import { aliasLine, itemCard } from '../cards/item-card';
import { foreignElements, guessedReleases, undeclaredCopy } from '../../fhir/cross-version';
import { foreignCard, undeclaredCard } from '../cards/foreign-elements';

const PACKAGED_ROLES: readonly NameRole[] = [
  'parent',
  'instanceOf',
  'source',
  'context',
  'extension',
  'type',
  'target',
  'valueSet',
  'codeSystem',
  'canonical',
  'url',
];

/** For a cross-version URL whose package the project lacks. */
function foreignCardOf(model: Model, text: string): Card | undefined {
  const { library } = model;
  const url = withoutVersion(model.withoutAlias(text));
  const parsed = parseCrossVersionUrl(url);
  const copy = parsed && undeclaredCopy(library, parsed.source);
  const [exact] = copy?.find(url) ?? [];
  if (exact) return undeclaredCard(model, exact);
  const release = parsed && guessedReleases(library).find((other) => other === parsed.source);
  if (!release) return undefined;
  const found = foreignElements(library, release, parsed.path.split('.')[0]).find(
    ({ element }) => element.id === parsed.path || element.id === `${parsed.path}[x]`,
  );
  return found && foreignCard(model, found);
}

/** For a name that resolves to nothing, while a package that might define it could not be loaded. */
function missingPackageCard(model: Model, written: string): Card | undefined {
  const text = withoutVersion(model.withoutAlias(written));
  // Other URLs, such as LOINC's, are in no package.
  const isDefinition = !text.includes(':') || /\/(?:StructureDefinition|ValueSet|CodeSystem)\//.test(text);
  if (!isDefinition || text.startsWith('$') || !mayBeInMissingPackage(model, text)) return undefined;
  const { missing } = model.library;
  const likely = missing.filter((id) => id === likelyPackageOf(text));
  const ids = likely.length > 0 ? likely : missing;
  const packages = joined(
    ids.map((code) => ({ code })),
    ' or ',
  );
  return [
    paragraph({ code: text }, ' is not in any loaded package.'),
    paragraph(
      'It may be in ',
      ...packages,
      `, which ${ids.length > 1 ? 'are' : 'is'} missing. Rules that depend on it are not checked.`,
    ),
  ];
}

function nameCard(model: Model, mention: NameMention | SliceMention): Card {
  const { alias, definition, word } = mention;
  const mayBePackaged = mention.kind === 'name' && PACKAGED_ROLES.includes(mention.role);
  return stacked(
    alias && aliasLine(alias),
    definition
      ? definitionCard(model, definition)
      : (foreignCardOf(model, word.text) ?? (mayBePackaged && missingPackageCard(model, word.text))),
  );
}

function sliceCard(model: Model, mention: SliceMention): Card {
  const { element, definition } = mention;
  if (!element || definition?.kind !== 'extension') {
    return stacked(element && elementCard(model, element), nameCard(model, mention));
  }
  // A slice that the path itself brings in says nothing that the extension does not.
  const isDeclared = element.sliceName !== definition.id;
  if (mention.declares) return elementCard(model, element);
  return stacked(isDeclared && [elementHeading(model, element)], nameCard(model, mention));
}

export function mentionCard(model: Model, mention: Mention): Card {
  switch (mention.kind) {
    case 'element':
      return mention.element ? elementCard(model, mention.element) : [];
    case 'slice':
      return sliceCard(model, mention);
    case 'index':
      return [
        paragraph(
          { code: `[${mention.word.text}]` },
          ' is index ',
          { strong: String(mention.index) },
          ' here',
          mention.entry === undefined ? '' : `, which is ${mention.entry}`,
        ),
      ];
    case 'name':
      return mention.declaration && !mention.definition
        ? itemCard(model, mention.declaration)
        : nameCard(model, mention);
    case 'code':
      // codes.ts has these, since it needs the text before the code too.
      return [];
  }
}
