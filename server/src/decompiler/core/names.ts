// How FSH refers to what the JSON has a URL or an id for. A name is used only if it resolves to the same thing.
import { isLocal, STRUCTURE_KINDS, type Definition } from '../../compiler/core/definitions';
import { ROLES } from '../../compiler/core/names';
import { CORE_STRUCTURES, isUri, splitVersion } from '../../fhir/canonicals';
import { DEFINITION_KINDS, type DefinitionKind } from '../../fhir/library';
import { canPrintWord } from '../../syntax/print-values';
import type { Aliases } from './aliases';
import type { Scratch } from './scratch';
import { isPlainName } from './words';

/** Once a `^name` rule has renamed a structure, SUSHI no longer finds it by the name that it is declared with. */
function goesById(definition: Definition): boolean {
  if (!isLocal(definition)) return definition.kind === 'type';
  const { kind, name, exportedName = name } = definition;
  return STRUCTURE_KINDS.includes(kind) && exportedName !== name;
}

export class Names {
  constructor(
    private readonly scratch: Scratch,
    readonly aliases: Aliases,
    private readonly urlCounts: ReadonlyMap<string, number>,
  ) {}

  definitionAt(url: string, kinds: readonly DefinitionKind[]): Definition | undefined {
    const [bare] = splitVersion(url);
    return this.scratch.model.definitions.findAll(url, kinds).find((one) => one.url === bare);
  }

  /** A type by its code, or a profile by its URL. */
  structure(codeOrUrl: string): string {
    const url = codeOrUrl.includes(':') ? codeOrUrl : CORE_STRUCTURES + codeOrUrl;
    const definition = this.definitionAt(url, STRUCTURE_KINDS);
    if (!definition)
      return codeOrUrl.includes(':') ? this.versioned(url, (bare) => this.aliases.of(bare)) : codeOrUrl;
    if (definition.kind === 'extension' && definition.id !== 'Extension') return this.extension(url);
    const isCore = definition.kind === 'resource' || definition.kind === 'type';
    return this.versioned(url, (bare) => {
      const alias = isLocal(definition) || isCore ? undefined : this.aliases.existing(bare);
      return alias ?? this.nameOf(definition, STRUCTURE_KINDS) ?? this.aliases.of(bare);
    });
  }

  extension(url: string): string {
    return this.versioned(url, (bare) => this.localName(bare, STRUCTURE_KINDS) ?? this.aliases.of(bare));
  }

  valueSet(url: string): string {
    return this.versioned(url, (bare) => {
      const isRepeated = (this.urlCounts.get(url) ?? 0) > 1;
      return (
        this.localName(bare, ['valueSet']) ??
        (isRepeated ? this.aliases.of(bare) : (this.aliases.existing(bare) ?? bare))
      );
    });
  }

  /** Undefined where FSH cannot write it before a `#`. In some places SUSHI resolves only aliases. */
  system(url: string, mayUseName: boolean): string | undefined {
    if (!isUri(url) || !canPrintWord(url)) return undefined;
    return (mayUseName ? this.localName(url, ['codeSystem']) : undefined) ?? this.aliases.of(url);
  }

  /** For `Canonical(…)`: the name of the guide's definition with this URL. */
  canonical(url: string): string | undefined {
    const { definitions, settings } = this.scratch.model;
    const id = url.startsWith(`${settings.canonical}/`) ? url.slice(url.lastIndexOf('/') + 1) : undefined;
    const hasUrl = (one: Definition): boolean =>
      isLocal(one) &&
      (one.url ??
        (one.usage === 'definition' &&
          `${settings.canonical}/${definitions.resourceTypeOf(one)}/${one.id}`)) === url;
    const definition = [...definitions.local.get(url), ...(id ? definitions.local.get(id) : [])].find(hasUrl);
    return definition && definition.usage !== 'inline'
      ? this.nameOf(definition, DEFINITION_KINDS)
      : undefined;
  }

  /** For `Reference(…)`: the name of the guide's instance with this type and id. */
  instance(type: string, id: string): string | undefined {
    const { definitions } = this.scratch.model;
    const instance = definitions.local
      .get(id)
      .find(
        (one) => one.id === id && one.instanceOf !== undefined && definitions.resourceTypeOf(one) === type,
      );
    return instance && this.nameOf(instance, ROLES.reference.kinds);
  }

  private localName(url: string, kinds: readonly DefinitionKind[]): string | undefined {
    const definition = this.definitionAt(url, kinds);
    return definition && isLocal(definition) ? this.nameOf(definition, kinds) : undefined;
  }

  private nameOf(definition: Definition, kinds: readonly DefinitionKind[]): string | undefined {
    const { model } = this.scratch;
    const name = goesById(definition) ? definition.id : definition.name;
    if (name === undefined || !isPlainName(name) || model.alias(name)) return undefined;
    const [first, ...others] = model.definitions.findAll(name, kinds);
    if (isLocal(definition)) return first === definition && !others.some(isLocal) ? name : undefined;
    // Which of two packages wins depends on their versions, so a shared name is not used.
    const isRival = (other: Definition): boolean =>
      other.kind === definition.kind && other.url !== definition.url;
    return first?.url === definition.url && !others.some(isRival) ? name : undefined;
  }

  private versioned(url: string, nameOf: (bare: string) => string): string {
    const [bare, version] = splitVersion(url);
    return version === undefined
      ? nameOf(bare)
      : (this.aliases.existing(url) ?? `${nameOf(bare)}|${version}`);
  }
}
