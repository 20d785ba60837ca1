// A predefined resource whose type does not exist. The Publisher leaves such a file out.
import type { ResourceStore } from '../../fhir/resource-store';
import type { Summary } from '../../fhir/library';
import { didYouMean, nearest, quote } from '../../wording/phrases';

const RELEASES = ['r4', 'r4b', 'r5'] as const;

export interface UnknownType {
  readonly message: string;
  readonly meant: readonly string[];
}

export function unknownType(type: string, store: ResourceStore): UnknownType | undefined {
  const { library } = store;
  const defines = ({ kind, name, id, type: own }: Summary): boolean =>
    (kind === 'resource' || kind === 'logical') &&
    [name, id, own?.slice(own.lastIndexOf('/') + 1)].includes(type);
  // A logical model's instance may have a URL for its type, and other formats than FHIR have their own names.
  if (!/^[\w ]+$/.test(type) || library.packages.some((source) => source.find(type).some(defines)))
    return undefined;
  if (store.allOwn('StructureDefinition').some(({ summary }) => defines(summary))) return undefined;
  // The Publisher takes some of R5's resources in an R4 guide.
  if (RELEASES.some((release) => library.core(release).find(type).some(defines))) return undefined;
  const types = library
    .core(library.release)
    .entries('resource')
    .filter(({ abstract }) => !abstract);
  const meant = nearest(
    type,
    types.flatMap(({ name }) => name ?? []),
  );
  if (meant.length === 0 && library.missing.length > 0) return undefined;
  const message = `${quote(type)} is not a resource type, so the IG Publisher leaves this file out.${didYouMean(meant)}`;
  return { message, meant };
}
