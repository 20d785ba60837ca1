// The instances of an example: the one that was asked for, and those that it needs to point at or to hold.
import { isLocal, nameOf, STRUCTURE_KINDS, type Definition } from '../../compiler/core/definitions';
import { lastPart } from '../../fhir/canonicals';
import type { Model } from '../../project/model';
import { freeName, wordsOf } from '../common/placement';
import { partIn, type Line, type Part, type Ways } from './decisions';
import { addressRule, type Companions } from './pointers';
import { RuleWriter } from './rules';
import { entryNeeds } from './typical';
import { printAssignment, printItem } from '../../syntax/print';
import { escapeString, printCode, printString } from '../../syntax/print-values';

const LONGEST_ID = 64;
const MOST_INSTANCES = 12;
const MOST_OFFERED = 20;

interface Wanted {
  readonly structure: Definition;
  readonly name: string;
  readonly isInline: boolean;
  /** The element that needs it. */
  readonly part: Part | undefined;
}

class Instances implements Companions {
  readonly wanted: Wanted[] = [];

  /** The names of those that a rule puts inside another. */
  readonly held = new Set<string>();

  constructor(
    private readonly model: Model,
    readonly isBundle: boolean,
  ) {}

  existing(targets: readonly Definition[]): string[] {
    const { definitions } = this.model;
    if (this.isBundle) return [];
    const examples = definitions.local.all().filter((one) => {
      const structure = one.usage === 'inline' ? undefined : definitions.structureOfInstance(one);
      return (
        structure !== undefined && definitions.lineage(structure).line.some((link) => targets.includes(link))
      );
    });
    examples.sort((a, b) => Number(a.usage === 'definition') - Number(b.usage === 'definition'));
    return [...new Set(examples.map(({ name }) => name))].slice(0, MOST_OFFERED);
  }

  companion(structure: Definition, isHeld: boolean, part: Part | undefined): string | undefined {
    const name = this.want(structure, isHeld, part);
    if (name !== undefined && isHeld) this.held.add(name);
    return name;
  }

  private want(structure: Definition, isHeld: boolean, part: Part | undefined): string | undefined {
    const isInline = isHeld || (this.isBundle && part !== undefined);
    const { definitions } = this.model;
    if (definitions.baseOf(structure)?.abstract) return undefined;
    const fits = (one: Wanted): boolean => definitions.lineage(one.structure).line.includes(structure);
    // The example itself cannot be inside itself.
    const known = this.wanted.find(
      (one, at) => fits(one) && !(isHeld && (at === 0 || !one.isInline || this.held.has(one.name))),
    );
    if (known || this.wanted.length >= MOST_INSTANCES) return known?.name;
    const words = wordsOf(nameOf(structure))
      .join('-')
      .toLowerCase()
      .replace(/[^a-z\d-]/g, '');
    const stem = [words.slice(0, LONGEST_ID - '-example99'.length), 'example'].filter(Boolean).join('-');
    const isTaken = (name: string): boolean =>
      this.wanted.some((one) => one.name === name) ||
      this.model.namesakes(name).length > 0 ||
      definitions.local.get(name).length > 0;
    const name = freeName(stem, isTaken);
    this.wanted.push({ structure, name, isInline, part });
    return name;
  }

  /** By the shortest word that means it and nothing else. */
  nameFor(structure: Definition): string {
    const { definitions } = this.model;
    const { name, id, url = '' } = structure;
    const isOwn = (key: string | undefined): key is string =>
      key !== undefined &&
      /^[\w.-]+$/.test(key) &&
      definitions
        .findAll(key, STRUCTURE_KINDS)
        .every((one, at) => one.url === url || (at > 0 && isLocal(structure)));
    return (
      [name, id, lastPart(url)].find(
        (key) => isOwn(key) && definitions.find(key, STRUCTURE_KINDS) === structure,
      ) ?? url
    );
  }
}

/** Empty where the structure can have no instance. */
export function exampleLines(model: Model, profile: Definition, ways: Ways): Line[] {
  const instances = new Instances(model, model.definitions.typeOf(profile) === 'Bundle');
  const kind = model.definitions.baseOf(profile)?.kind;
  instances.companion(profile, kind !== 'resource' && kind !== 'logical', undefined);
  const lines: Line[] = [];
  let bundle: { readonly end: number; readonly count: number; readonly needs: readonly string[] } | undefined;
  // The list grows while its instances are written.
  for (const { structure, name, isInline, part: user } of instances.wanted) {
    const root = model.trees.open(structure);
    const part = partIn(user);
    const title = structure.title ?? nameOf(structure);
    const keywords = { InstanceOf: instances.nameFor(structure), Usage: isInline ? 'inline' : 'example' };
    const heading = [
      ...(user ? [['']] : []),
      ...printItem({ kind: 'Instance', name, keywords })
        .split('\n')
        .map((line) => [line]),
      ...(isInline ? [] : [['Description: "', { text: escapeString(`An example of ${title}.`) }, '"']]),
    ];
    for (const text of heading) lines.push({ text, part });
    const options = { ways, name, companions: instances, wantsMustSupport: !user };
    const writer = new RuleWriter(model, options);
    if (root) for (const line of writer.rulesOf(root, part)) lines.push(line);
    if (instances.isBundle && root)
      bundle ??= { end: lines.length, count: writer.entryCount, needs: entryNeeds(root) };
  }
  if (!bundle) return lines;
  const { end, count, needs } = bundle;
  const entries = instances.wanted
    .filter(({ name }) => !instances.held.has(name))
    .flatMap(({ structure, name, part }) => (part ? [{ structure, name, part }] : []))
    .flatMap(({ structure, name, part }, at) => {
      const entry = `entry[${count + at}]`;
      return [
        addressRule(model, entry, structure, name),
        printAssignment(`${entry}.resource`, name),
        ...needs.flatMap((need) =>
          need === 'request'
            ? [
                printAssignment(`${entry}.request.method`, printCode('POST')),
                printAssignment(
                  `${entry}.request.url`,
                  printString(model.definitions.typeOf(structure) ?? ''),
                ),
              ]
            : printAssignment(`${entry}.response.status`, printString('200')),
        ),
      ].map((text) => ({
        text: [text],
        part,
      }));
    });
  return lines.toSpliced(end, 0, ...entries);
}
