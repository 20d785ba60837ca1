// Whether an extension may stand on an element.
import { CANONICAL_INTERFACES, CORE_STRUCTURES, withoutVersion } from './canonicals';
import type { Element, TypeSource } from './element';
import type { ExtensionContext } from './library';
import { chainOf, extensionUrlOf } from './relatives';

/** The context that names this element of a definition, as a StructureDefinition states it. */
export function contextFor(element: Element): ExtensionContext {
  const { url = '', kind } = element.tree.owner;
  const parts = chainOf(element).slice(0, -1).reverse();
  if (
    element.root.name === 'Extension' &&
    parts.every((part) => part.sliced && part.onlyType?.code === 'Extension')
  ) {
    return { type: 'extension', expression: parts.length ? `${url}#${parts.map(partUrl).join('.')}` : url };
  }
  const isCore =
    (kind === 'resource' || kind === 'type' || kind === 'logical') && url.startsWith(CORE_STRUCTURES);
  return { type: 'element', expression: isCore ? element.id : `${url}#${element.id}` };
}

function partUrl(part: Element): string {
  const fixed = part.isUnfolded ? part.child('url')?.facts.assigned?.value : undefined;
  return typeof fixed === 'string' ? fixed : (extensionUrlOf(part) ?? part.sliceName ?? '');
}

function typeCodesOf(element: Element, types: TypeSource): string[] {
  if (!element.parent) return [element.name, ...types.ancestryOf(element.name)];
  const { contentReference } = element.facts;
  const referenced = contentReference
    ? [contentReference.slice(contentReference.lastIndexOf('#') + 1), 'BackboneElement']
    : [];
  return [...referenced, ...element.facts.types.flatMap(({ code }) => [code, ...types.ancestryOf(code)])];
}

/** Every path, without slices, that leads to the element from a type. */
function pathsTo(element: Element, types: TypeSource): string[] {
  const names = element.isChoice
    ? [
        element.name,
        element.name.slice(0, -'[x]'.length),
        ...element.facts.types.map((type) => element.typedName(type)),
      ]
    : [element.name];
  const above = element.parent ? pathsTo(element.parent, types) : [];
  return [
    ...new Set([
      ...typeCodesOf(element, types),
      ...above.flatMap((path) => names.map((name) => `${path}.${name}`)),
    ]),
  ];
}

/** The ways that an `extension` context can name the element. */
function extensionNames(element: Element): string[] {
  if (!element.parent) return element.name === 'Extension' ? [element.tree.owner.url ?? ''] : [];
  // HL7 itself extends an extension's value where the context names the extension.
  if (!element.isExtensionList) return element.name === 'value[x]' ? extensionNames(element.parent) : [];
  const nested = extensionNames(element.parent).map(
    (outer) => `${outer}${outer.includes('#') ? '.' : '#'}${partUrl(element)}`,
  );
  return [extensionUrlOf(element) ?? [], nested].flat();
}

function mayAllow({ type, expression }: ExtensionContext, host: Element, paths: readonly string[]): boolean {
  if (type === 'fhirpath') return true;
  // What an extension is, where it is not named as a slice or is the definition itself, only its parents tell.
  if (type === 'extension') {
    const names = extensionNames(host);
    const isUnnamed = paths.includes('Extension') && (!host.sliced || host.root.name === 'Extension');
    return isUnnamed || names.includes(withoutVersion(expression));
  }
  const path = expression.slice(expression.lastIndexOf('#') + 1).replace(/:[^.]*/g, '');
  const [first] = path.split('.');
  if (path === 'Element' || CANONICAL_INTERFACES.includes(first) || paths.includes(path)) return true;
  // A whole profile as context, or a data type whose place in a resource is not known here.
  return path.includes('/') || (path.includes('.') && !isResource(host.root));
}

function isResource(root: Element): boolean {
  return root.tree.types?.ancestryOf(root.name).includes('Resource') ?? false;
}

/** False only where it is certain that no context fits. */
export function mayStandOn(contexts: readonly ExtensionContext[], host: Element): boolean {
  const { types } = host.tree;
  if (!types || contexts.length === 0 || host.isUncertain) return true;
  if (contexts.some(({ expression }) => expression === 'Element')) return true;
  // A logical model, or a resource whose type only the instance will tell.
  if (types.ancestryOf(host.root.name).length === 0) return true;
  if (chainOf(host).some((link) => link.parent && /^(Domain)?Resource$/.test(link.onlyType?.code ?? '')))
    return true;
  const paths = pathsTo(host, types);
  return contexts.some((context) => mayAllow(context, host, paths));
}
