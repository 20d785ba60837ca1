// Where an extension is allowed: https://hl7.org/fhir/defining-extensions.html#context
import { CORE_STRUCTURES, withoutVersion } from '../../fhir/canonicals';
import type { ExtensionContext } from '../../fhir/library';
import type { StructureDefinitionJson } from '../../fhir/resources';
import { rulesOf } from '../../fhir/without-prose';
import { contextElement } from '../../fhirpath/context-elements';
import { listed, quote } from '../../wording/phrases';
import type { Node } from '../core/node';
import type { Engine } from '../core/pass';
import { isCanonicalResource } from '../core/publisher';
import { say, type Text } from '../core/say';
import type { Structure } from '../core/structures';
import { firstFit, nameOf } from '../profiles/applicable';

/** HL7's own definitions use these beyond the contexts that they were published with. */
const ANYWHERE =
  /\/(structuredefinition-(fhir-type|normative-version)|regex|capabilitystatement-(expectation|prohibited))$/;
/** A value here represents a value of any element. */
const STAND_INS = /^ElementDefinition\.(example\.value|fixed|pattern)\[x\]$/;

const bare = (path: string): string => path.replace(/\[x\]|:[^.]*/g, '');

/** Whether a path, such as `Patient.name` or `HumanName.family`, leads to the node from any type above it. */
function isAt(host: Node, path: string, engine: Engine): boolean {
  const names = bare(path).split('.');
  let node: Node | undefined = host;
  for (let length = names.length; node && length > 0; length--, node = node.parent) {
    const prefix = names.slice(0, length).join('.');
    // A nested item of a questionnaire is a `Questionnaire.item` too.
    if (length > 1 && node.layout?.parent && bare(node.layout.element.id) === prefix) return true;
    if (length === 1)
      return node.isA(prefix) || (/^(Canonical|Metadata)Resource$/.test(prefix) && isCanonicalResource(node));
    if (node.name !== names[length - 1] && node.key !== names[length - 1]) return false;
  }
  return engine.types.find(names[0]) === undefined;
}

function allowsElement(expression: string, host: Node, engine: Engine): boolean {
  const cut = expression.lastIndexOf('#');
  const [url, path] =
    cut < 0 ? [undefined, expression] : [expression.slice(0, cut), expression.slice(cut + 1)];
  // A context that names no loaded definition is the extension's fault, or cannot be judged.
  if (
    path === 'Element' ||
    path.includes('/') ||
    !engine.types.find(url ?? path.split('.')[0].replace(/^(Canonical|Metadata)/, ''))
  )
    return true;
  if (!isAt(host, path, engine)) return false;
  const profile = url === undefined || url.startsWith(CORE_STRUCTURES) ? undefined : engine.types.find(url);
  if (!profile || !host.resource.isA(profile.type)) return true;
  const fit = firstFit(host.resource, [profile], engine);
  return fit === 'unknown' || !('code' in fit);
}

/** Trying the contexts in their order would load the definition of each type that they name. */
function namesHost({ type, expression }: ExtensionContext, host: Node, engine: Engine): boolean {
  const isPath = type === 'element' && typeof expression === 'string' && !expression.includes('#');
  return isPath && isAt(host, expression, engine);
}

function allows({ type, expression }: ExtensionContext, host: Node, engine: Engine): boolean {
  if (typeof expression !== 'string') return true;
  if (type === 'element') return allowsElement(expression, host, engine);
  if (type === 'fhirpath') {
    const verdict = engine.evaluator.selects(expression, host.resource, host);
    return engine.settle(verdict, host, `The context ${quote(expression)}`) !== false;
  }
  if (type !== 'extension') return true;
  const [url, part] = expression.split('#');
  const extension = host.name === 'value' ? host.parent : host;
  const urls = extension?.chain().map((node) => node.text('url')) ?? [];
  if (part === undefined) return urls[0] === withoutVersion(url);
  // A part of a part is named `outer.inner`. The host is the last one, and has that name as its URL.
  const isOnPart = part === urls[0] || part.endsWith(`.${urls[0]}`);
  return isOnPart && urls.slice(1).includes(withoutVersion(url));
}

/** The extension has a warning of its own for such a context, which may be meant for this very place. */
function namesNoElement(context: ExtensionContext, { types }: Engine): boolean {
  const { type, expression } = context;
  return type === 'element' && typeof expression === 'string' && !contextElement(context, types.structures);
}

export function checkContext(extension: Node, definition: Structure, engine: Engine): void {
  const host = extension.parent as Node;
  const { resource } = definition;
  if (ANYWHERE.test(definition.url) || STAND_INS.test(host.basePath)) return;
  const report = (message: Text, property: string): void =>
    engine.add({
      node: extension,
      code: 'extension-out-of-context',
      message,
      topic: 'context',
      isAboutItsPlace: true,
      cause: { resource, path: [property], message: 'Where the extension is allowed.' },
    });
  const { context, contextInvariant } = (rulesOf(resource) ?? {}) as Partial<StructureDefinitionJson>;
  const contexts: readonly ExtensionContext[] = Array.isArray(context) ? context.filter(Boolean) : [];
  const name = nameOf(definition);
  const isAllowed = [namesHost, allows].some((test) => contexts.some((one) => test(one, host, engine)));
  if (contexts.length > 0 && !isAllowed) {
    if (resource.origin !== 'package' && contexts.some((one) => namesNoElement(one, engine))) return;
    const places = listed([...new Set(contexts.map(({ expression }) => expression))]);
    const place = host.isResource ? say`this ${host.type}` : host;
    return report(say`${name} is meant for ${places}, not for ${place}.`, 'context');
  }
  for (const expression of Array.isArray(contextInvariant) ? contextInvariant.map(String) : []) {
    if (engine.holds(expression, host) === false)
      return report(
        say`${name} is allowed only where ${quote(expression)} is true, and it is false for ${host}.`,
        'contextInvariant',
      );
  }
}
