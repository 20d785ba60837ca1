// Evaluation by the fhirpath library. It is given no server and is never asynchronous, so it reaches no network.
import type { Json } from '../../fhir/resources';
import type { DataNode } from '../data-node';
import { forLibrary } from '../dialect';
import { UNDECIDED } from './limits';
import { variable, type Setting } from './setting';

/** The library's wrapper of a value with its type. */
interface Wrapped {
  readonly ctx: unknown;
  readonly data: unknown;
  readonly parentResNode: Wrapped | null;
  readonly propName: string | null;
  readonly index: number | null;
  readonly fhirNodeDataType: string | null;
}

type Compiled = (data: unknown, variables?: object) => unknown[];

interface Library {
  compile(expression: string, model: object, options: object): Compiled;
  readonly util: {
    valData(item: unknown): unknown;
    makeChildResNodes(ctx: unknown, parent: Wrapped, name: string, model: object): Wrapped[];
  };
}

const MOST_KEPT = 1000;
const compiled = new Map<string, Compiled | undefined>();
const wrappers = new WeakMap<DataNode, Wrapped>();
const wrappedNodes = new WeakMap<Wrapped, DataNode>();
/** Compiled expressions are shared, so their functions and their model find the running evaluation here. */
let running: Setting | undefined;

function library(): Library {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and a sound guide seldom needs it
  return require('fhirpath') as Library;
}

function setting(): Setting {
  if (!running) throw UNDECIDED;
  return running;
}

function table(lookUp: (key: string) => unknown): object {
  return new Proxy(
    {},
    { get: (_, key) => lookUp(String(key)), has: (_, key) => lookUp(String(key)) !== undefined },
  );
}

function split(path: string): [shape: string, key: string] {
  const dot = path.lastIndexOf('.');
  return [path.slice(0, dot), path.slice(dot + 1)];
}

function memberAt(path: string): { type: string; shape: string } | undefined {
  if (path === 'Extension') return { type: path, shape: path };
  // HL7's validator gives a primitive's `value`, and the library would give nothing.
  if (/^[a-z]\w*\.value$/.test(path)) throw UNDECIDED;
  return setting().host.model.memberAt(...split(path));
}

/** The project's own types stand in for the library's tables, which are large and lack R4B and logical models. */
const MODEL = {
  pathsDefinedElsewhere: table(() => undefined),
  path2RefType: {},
  path2Repeating: {},
  path2Type: table((path) => memberAt(path)?.type),
  path2TypeWithoutElements: table((path) => memberAt(path)?.shape),
  type2Parent: table((type) => setting().host.model.ancestryOf(type)[1]),
  availableTypes: { has: (type: string) => setting().host.model.ancestryOf(type).length > 0 },
  choiceTypePaths: table((path) => {
    const [shape, name] = split(path);
    return setting()
      .host.model.choiceKeys(shape, name)
      ?.map((key) => key.slice(name.length));
  }),
};

function wrap(node: DataNode): Wrapped {
  const known = wrappers.get(node);
  if (known) return known;
  const link = (one: DataNode, wrapper: Wrapped | undefined): void => {
    if (!wrapper) return;
    wrappers.set(one, wrapper);
    wrappedNodes.set(wrapper, one);
  };
  if (!node.parent) link(node, compile('$this')(node.value)[0] as Wrapped);
  else {
    const parent = wrap(node.parent);
    const made = library().util.makeChildResNodes(parent.ctx, parent, node.name, MODEL);
    for (const sibling of node.parent.all(node.name)) link(sibling, made[sibling.index ?? 0]);
  }
  return decided(wrappers.get(node));
}

function isWrapped(item: unknown): item is Wrapped {
  return typeof item === 'object' && item !== null && 'parentResNode' in item;
}

function unwrap(item: unknown): DataNode | undefined {
  if (!isWrapped(item)) return undefined;
  const siblings = wrappedNodes.has(item) ? undefined : unwrap(item.parentResNode)?.all(item.propName ?? '');
  return wrappedNodes.get(item) ?? siblings?.[item.index ?? 0];
}

function decided<Value>(value: Value | undefined): Value {
  if (value === undefined) throw UNDECIDED;
  return value;
}

function onOne<Operands extends unknown[]>(apply: (item: unknown, ...operands: Operands) => unknown) {
  return (items: unknown[], ...operands: Operands): unknown => {
    if (items.length > 1) throw UNDECIDED;
    // An operand that is empty arrives as an empty list.
    return items.length === 0 || operands.some(Array.isArray) ? [] : decided(apply(items[0], ...operands));
  };
}

function textOf(item: unknown): string {
  const value = library().util.valData(item);
  return decided(typeof value === 'string' ? value : undefined);
}

function resolve(items: unknown[]): Wrapped[] {
  const { host, node: context } = setting();
  return items.flatMap((item) => {
    const node = unwrap(item);
    const reference = node && !node.isPrimitive ? node.all('reference')[0]?.value : textOf(item);
    return typeof reference === 'string' ? wrap(decided(host.resolve(reference, node ?? context))) : [];
  });
}

function memberOf(item: unknown, valueSet: string): boolean | undefined {
  const node = unwrap(item);
  const value: Json | undefined = node ? node.value : textOf(item);
  return value === undefined ? undefined : setting().host.isMember(node?.type ?? 'code', value, valueSet);
}

function matcher(isWhole: boolean): object {
  const test = (item: unknown, pattern: string, flags: string = ''): boolean =>
    setting().regexes.test(pattern, textOf(item), isWhole, `s${flags}`);
  return { fn: onOne(test), arity: { 1: ['String'], 2: ['String', 'String'] } };
}

const ONE_TEXT = { 1: ['String'] };
const FUNCTIONS: Record<string, object> = {
  resolve: { fn: resolve },
  memberOf: { fn: onOne(memberOf), arity: ONE_TEXT },
  conformsTo: {
    fn: onOne((item, profile: string) => setting().host.conforms(decided(unwrap(item)), profile)),
    arity: ONE_TEXT,
  },
  slice: {
    fn: (items: unknown[], profile: string, name: string) =>
      items.filter((item) => decided(setting().host.isInSlice(decided(unwrap(item)), profile, name))),
    arity: { 2: ['String', 'String'] },
  },
  hasValue: {
    fn: (items: unknown[]) => items.length === 1 && (library().util.valData(items[0]) ?? '') !== '',
  },
  // A narrative has checks of its own, which say what is wrong.
  htmlChecks: { fn: () => true },
  matches: matcher(false),
  matchesFull: matcher(true),
  replaceMatches: {
    fn: onOne((item, pattern: string, by: string) => setting().regexes.replace(pattern, textOf(item), by)),
    arity: { 2: ['String', 'String'] },
  },
};

const OPTIONS = {
  resolveInternalTypes: false,
  // By default a trace is written to standard output, where the protocol runs.
  traceFn: () => undefined,
  debugger: (_context: unknown, _focus: unknown, result: unknown) =>
    running?.budget.spendOn(Array.isArray(result) ? result : []),
  userInvocationTable: Object.fromEntries(
    Object.entries(FUNCTIONS).map(([name, entry]) => [name, { ...entry, internalStructures: true }]),
  ),
};

function compile(expression: string): Compiled {
  if (!compiled.has(expression)) {
    if (compiled.size > MOST_KEPT) compiled.clear();
    // It stays undefined if the expression does not parse.
    compiled.set(expression, undefined);
    compiled.set(expression, library().compile(forLibrary(expression), MODEL, OPTIONS));
  }
  return decided(compiled.get(expression));
}

/** Each result is a node of the resource, or a value that was computed. Whatever the library throws is passed on. */
export function evaluateByLibrary(expression: string, given: Setting): unknown[] {
  const outer = running;
  running = given;
  try {
    const variables = table((name) => {
      const value = variable(name, given);
      return typeof value === 'object' ? wrap(value) : value;
    });
    // A profile is at hand only by its URL, so nothing can be read from it.
    if (/%profile\s*\./.test(expression)) throw UNDECIDED;
    const results = compile(expression)(wrap(given.node), variables);
    return results.map((item) => unwrap(item) ?? library().util.valData(item));
  } finally {
    running = outer;
  }
}
