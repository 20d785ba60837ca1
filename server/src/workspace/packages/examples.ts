import type { DefinitionPackage, PackageEntry } from '../../fhir/library';
import type { JsonObject } from '../../fhir/resources';
import { summarize } from './summary';
import { trimResource } from './trim';

/** The Publisher names each file `Type-id.json`. Other tools choose other names. */
const TYPE_IN_NAME = /\/([A-Z][A-Za-z]+)-[^/]+$/;

/** A package's `example` folder. Few guides refer to these, so a file is only read when its type is asked for. */
export class PackageExamples {
  private readonly byFile = new Map<string, PackageEntry | undefined>();
  private readonly byType = new Map<string, ReadonlyMap<string | undefined, PackageEntry>>();

  constructor(
    private readonly source: DefinitionPackage,
    private readonly files: readonly string[],
    private readonly read: (file: string) => JsonObject | undefined,
  ) {}

  find(resourceType: string, id: string): PackageEntry | undefined {
    let byId = this.byType.get(resourceType);
    if (!byId) {
      const entries = this.files
        .filter((file) => (TYPE_IN_NAME.exec(file)?.[1] ?? resourceType) === resourceType)
        .flatMap((file) => this.entryOf(file) ?? [])
        .filter((entry) => entry.resourceType === resourceType);
      this.byType.set(resourceType, (byId = new Map(entries.map((entry) => [entry.id, entry]))));
    }
    return byId.get(id);
  }

  private entryOf(file: string): PackageEntry | undefined {
    if (!this.byFile.has(file)) {
      const readWhole = (): JsonObject | undefined => this.read(file);
      const summary = summarize(readWhole());
      const { source } = this;
      const read = (): ReturnType<PackageEntry['read']> => trimResource(readWhole());
      this.byFile.set(file, summary && { ...summary, source, isExample: true, read, readWhole });
    }
    return this.byFile.get(file);
  }
}
