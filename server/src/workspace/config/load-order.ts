// Which packages a project uses, and in what order SUSHI loads them. The last one loaded wins.
// A dependency's own dependencies are not loaded.
import type { Configuration, Dependency, Span } from '../../guide/config/configuration';
import { releaseOfVersion } from '../../guide/config/fhir-version';
import { builtInVersion, CORE_PACKAGES, type PackageRequest } from '../packages/catalog';
import type { Role } from '../packages/indexed-package';
import { compareVersions } from '../packages/versions';

export interface PlannedPackage extends PackageRequest {
  readonly role: Role;
  /** Where the configuration asks for it. */
  readonly span?: Span;
  /** The built-in package that answers while this one cannot be loaded. */
  readonly standIn?: PackageRequest;
  /** The old `hl7.fhir.extensions.rN` that this replaces. */
  readonly legacy?: Dependency;
}

const BELOW_DEPENDENCIES = ['hl7.fhir.uv.tools', 'hl7.terminology'];
const ABOVE_CORE = ['hl7.fhir.uv.extensions'];

/** `x`, `x.r4` and `x.r5` have the same content, so any of them replaces an automatic dependency. */
function familyOf(id: string): string {
  return id.replace(/\.r[4-9]$/, '');
}

export function loadOrder(configuration: Configuration): PlannedPackage[] {
  const { core, release } = configuration;
  const declared = declaredPackages(configuration);
  const automatic = (family: string): PlannedPackage[] => {
    const id = `${family}.${release === 'r5' ? 'r5' : 'r4'}`;
    const standIn = { id, version: builtInVersion(id)! };
    const chosen = declared.filter((each) => familyOf(each.id) === family);
    if (chosen.length === 0) return [{ id, version: 'latest', role: 'automatic', standIn }];
    return chosen.map((each) => ({ ...each, standIn }));
  };
  return [
    ...BELOW_DEPENDENCIES.flatMap(automatic),
    ...declared.filter(({ id }) => ![...BELOW_DEPENDENCIES, ...ABOVE_CORE].includes(familyOf(id))),
    { id: core.id, version: core.version, role: 'core', span: core, standIn: CORE_PACKAGES[release] },
    ...ABOVE_CORE.flatMap(automatic),
  ];
}

/** Versions of one package, which aliases allow, stand together with the newest last. */
function declaredPackages(configuration: Configuration): PlannedPackage[] {
  const byId = new Map<string, PlannedPackage[]>();
  for (const dependency of configuration.dependencies) {
    const planned = plan(dependency, configuration);
    if (planned) byId.set(planned.id, [...(byId.get(planned.id) ?? []), planned]);
  }
  return [...byId.values()].flatMap((group) => group.sort((a, b) => compareVersions(a.version, b.version)));
}

function plan(dependency: Dependency, { core, release }: Configuration): PlannedPackage | undefined {
  const { id, version } = dependency;
  if (version === undefined) return undefined;
  const source = /^hl7\.fhir\.extensions\.(r\d+b?)$/.exec(id)?.[1];
  if (source) {
    // The old package's version is the FHIR version that its extensions are for.
    const target = releaseOfVersion(version) ?? release;
    return {
      id: `hl7.fhir.uv.xver-${source}.${target}`,
      version: 'latest',
      role: 'dependency',
      span: dependency,
      legacy: dependency,
    };
  }
  return {
    id,
    version,
    role: id === core.id && version === core.version ? 'core' : 'dependency',
    span: dependency,
  };
}
