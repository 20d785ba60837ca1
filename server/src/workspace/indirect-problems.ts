// Problems that come from what the declared packages themselves depend on.
import type { PackageManifest, PackageName } from '../fhir/library';
import { configProblem, type ConfigProblem, type Span } from '../guide/config/configuration';
import { listed } from '../wording/phrases';
import { isAlwaysLoaded } from './indirect-packages';
import { labelOf } from './packages/catalog';

export interface DeclaredPackage extends PackageName {
  readonly span: Span;
  readonly manifest?: PackageManifest;
}

export interface IndirectState extends PackageName {
  /** The packages that lead to it, a declared one first. */
  readonly path: readonly PackageName[];
  /** Why it is not loaded, such as "Not in the package cache". */
  readonly fault?: string;
}

/** One hint on each declared package that needs some which are not loaded. Each of those is named once. */
function missingProblems(
  declared: readonly DeclaredPackage[],
  indirect: readonly IndirectState[],
): ConfigProblem[] {
  return declared.flatMap((user) => {
    const lacking = indirect.filter(({ fault, path }) => fault && labelOf(path[0]) === labelOf(user));
    if (lacking.length === 0) return [];
    const causes = [...new Set(lacking.map(({ fault }) => fault))].map(
      (cause) =>
        `${cause}: ${lacking
          .filter(({ fault }) => fault === cause)
          .map(labelOf)
          .join(', ')}.`,
    );
    const message = `${labelOf(user)} depends on packages that are not loaded, so validation skips the profiles, extensions and codes that they define. ${causes.join(' ')}`;
    return configProblem('dependency-indirect-missing', user.span, message);
  });
}

/** HL7 publishes `hl7.fhir.us.core.v610` and the like for the very purpose of loading a second version. */
function isVersionWrapper(user: PackageName, wrapped: PackageName): boolean {
  return user.id.startsWith(`${wrapped.id}.v`);
}

function versionProblems(
  declared: readonly DeclaredPackage[],
  indirect: readonly IndirectState[],
): ConfigProblem[] {
  return [...new Map(declared.map((each) => [each.id, each])).values()].flatMap(({ id, version, span }) => {
    const needs = indirect
      .filter((other) => other.id === id && !isVersionWrapper(other.path.at(-1)!, other))
      .map((other) => `${labelOf(other.path.at(-1)!)} needs version ${other.version}`);
    if (needs.length === 0) return [];
    const message = `This guide declares ${id} in version ${version}, but ${listed(needs, 'and')}. SUSHI loads only the declared version. The Publisher validates each package's profiles with the version that the package needs.`;
    return configProblem('dependency-other-version', span, message);
  });
}

const CORE_ID = /^hl7\.fhir\.(r\d+b?)\.core$/;

/** As for the Publisher, a package's release is that of the core package which it depends on. */
function releaseProblems(core: PackageName, declared: readonly DeclaredPackage[]): ConfigProblem[] {
  const releaseOf = ({ id }: PackageName): string | undefined => CORE_ID.exec(id)?.[1].toUpperCase();
  const ours = releaseOf(core);
  return declared.flatMap((each) => {
    const theirs = each.manifest?.dependencies.map(releaseOf).find(Boolean);
    // R4B guides use the R4 editions of HL7's terminology, extensions and tools.
    if (!theirs || !ours || theirs === ours || (ours === 'R4B' && isAlwaysLoaded(each.id))) return [];
    const message = `${labelOf(each)} is for FHIR ${theirs}, but this guide is for ${ours}, so the IG Publisher reports an error. Use an edition of the package for ${ours}, if it has one.`;
    return configProblem('dependency-other-release', each.span, message);
  });
}

export function indirectProblems(
  core: PackageName,
  declared: readonly DeclaredPackage[],
  indirect: readonly IndirectState[],
): ConfigProblem[] {
  return [
    ...releaseProblems(core, declared),
    ...missingProblems(declared, indirect),
    ...versionProblems(declared, indirect),
  ];
}
