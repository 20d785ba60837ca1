// Extensions: their URLs, their definitions and their parts.
import { CORE_STRUCTURES, parseCrossVersionUrl, withoutVersion } from '../../fhir/canonicals';
import { valuesOf } from '../../fhir/guide-parameters';
import { didYouMean, listed, nearest, quote } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Engine, Pass } from '../core/pass';
import { isAbsolute, isExampleAddress } from '../core/publisher';
import type { ElementRule } from '../core/rule';
import { say } from '../core/say';
import { changeTo } from '../core/scope';
import type { Structure } from '../core/structures';
import { nearUrls } from '../links/canonicals';
import { apply, nameOf, NOT_LOADED } from '../profiles/applicable';
import { extensionUrls } from '../profiles/discriminator-path';
import { checkContext } from './contexts';

/** The Publisher takes these without a definition in any package. */
const KNOWN_TO_PUBLISHER = new RegExp(
  [
    'nema\\.org',
    '^http://hl7\\.org/fhir/(tools|build)/StructureDefinition/',
    `^${CORE_STRUCTURES}(instance-(name|description)|codesystem-properties-mode|elementdefinition-type-must-support)$`,
    `^${CORE_STRUCTURES}structuredefinition-(expression|rdf-type|conformance-derivedFrom|fmm-support)$`,
  ].join('|'),
);

function definitionOf(url: string, { types }: Engine): Structure | undefined {
  const definition = isAbsolute(url) ? types.find(url) : undefined;
  return definition?.type === 'Extension' ? definition : undefined;
}

/** The guide's parameters can let extensions pass without a definition. */
function isAllowedByGuide(url: string, { store: { publication } }: Engine): boolean {
  return (
    valuesOf(publication, 'validation').includes('allow-any-extensions') ||
    valuesOf(publication, 'extension-domain').some((domain) => url.startsWith(domain))
  );
}

function reportUnknown(node: Node, url: string, engine: Engine): void {
  const skip = (): void => engine.skip(node, `The extension ${url}`, NOT_LOADED);
  if (isAllowedByGuide(url, engine)) return skip();
  if (KNOWN_TO_PUBLISHER.test(url) || parseCrossVersionUrl(url) || engine.mayBeMissing(url)) return skip();
  const known = engine.store.withUrl(url);
  // A definition that is there but cannot be read has its own finding.
  if (
    known.some(({ summary }) => summary.kind === 'extension') ||
    (known.length > 0 && known[0].origin !== 'package' && !engine.types.find(url))
  )
    return;
  const isExample = isExampleAddress(url);
  if (isExample && !url.startsWith(`${engine.store.publication.canonical}/`)) return skip();
  const near = nearUrls(url, engine, ['extension']);
  if (isExample && near.length === 0) return skip();
  const advice =
    didYouMean(near) ||
    ' Add its package to the dependencies, or its site to the parameter extension-domain.';
  engine.add({
    node,
    code: 'unknown-extension',
    message: say`Neither the guide nor its packages define the extension ${quote(url)}.${advice}`,
    isHint: isExample,
    remedies: near.map((one) => changeTo(node, one)),
  });
}

/** A part of a complex extension has a plain name for its URL. */
function checkPart(extension: Node, node: Node, url: string, engine: Engine): void {
  const outer = extension
    .chain()
    .slice(1)
    .find((one) => one.type === 'Extension');
  if (!outer) {
    const message = say`${node} must be the absolute URL of an extension's definition, not ${quote(url)}.`;
    return engine.add({ node, code: 'unknown-extension', message });
  }
  const definition = outer === extension.parent ? definitionOf(outer.text('url') ?? '', engine) : undefined;
  const list = definition?.isSound ? definition.root.child('extension') : undefined;
  if (!definition || !list || list.max === 0) return;
  const parts = list.slices.flatMap((slice) => [...extensionUrls(slice), slice.element.sliceName ?? '']);
  if (parts.includes(url)) return;
  const near = nearest(url, parts);
  const names = [...new Set(list.slices.flatMap(extensionUrls))];
  const advice = didYouMean(near) || (names.length > 0 ? ` It has ${listed(names, 'and')}.` : '');
  const message = say`${nameOf(definition)} has no part ${quote(url)}.${advice}`;
  engine.add({ node, code: 'unknown-extension', message, remedies: near.map((one) => changeTo(node, one)) });
}

function checkModifier(extension: Node, definition: Structure, engine: Engine): boolean {
  const modifies = definition.root.element.facts.isModifier === true;
  if (modifies === (extension.name === 'modifierExtension')) return true;
  const message = say`${nameOf(definition)} is ${modifies ? 'a' : 'not a'} modifier extension, so it belongs under ${modifies ? 'modifierExtension' : 'extension'}.`;
  engine.add({ node: extension, code: 'invalid-extension', message, topic: 'context' });
  return false;
}

/** Adds the extension's definition to its rules. */
export function checkExtension(extension: Node, rules: ElementRule[], pass: Pass): void {
  const { engine } = pass;
  const node = extension.child('url');
  const url = extension.text('url');
  if (!node || !url) return;
  if (!isAbsolute(url)) return checkPart(extension, node, url, engine);
  const definition = definitionOf(withoutVersion(url), engine);
  if (!definition) return reportUnknown(node, url, engine);
  if (url.includes('|') && definition.resource.summary.url !== url) {
    const message = say`${node} must not have a version. Remove the | and what follows it.`;
    engine.add({
      node,
      code: 'invalid-extension',
      message,
      remedies: [changeTo(node, withoutVersion(url), true)],
    });
  }
  // FHIR's own definitions give this one a uri in one release and a url in the next.
  if (url !== `${CORE_STRUCTURES}structuredefinition-fhir-type`) apply(extension, definition, rules, pass);
  if (definition.isSound && checkModifier(extension, definition, engine))
    checkContext(extension, definition, engine);
}

/** FHIR's invariant ext-1. */
export function checkExtensionContent(extension: Node, rules: readonly ElementRule[], engine: Engine): void {
  const hasValue = extension.has('value');
  if (hasValue !== extension.has('extension')) return;
  // Its definition then says more exactly what is missing or too much.
  const isTold = (rule: ElementRule | undefined): boolean =>
    rule !== undefined &&
    (hasValue ? rule.max === 0 : rule.min > 0 || rule.slices.some(({ min }) => min > 0));
  if (rules.some((rule) => isTold(rule.child('value')) || isTold(rule.child('extension')))) return;
  const message = hasValue
    ? say`${extension} has both a value and extensions, and may have only one of them (ext-1).`
    : say`${extension} has neither a value nor extensions (ext-1). Give it one of them.`;
  engine.add({
    node: extension,
    code: 'invalid-extension',
    message,
    topic: 'value',
    lacks: 'value',
    invariant: 'ext-1',
  });
}
