// The site map together with the content of its pages: what each page is made of, and which anchors it has.
import { generatedAnchor, writtenAnchors, type AnchorVerdict, type WrittenAnchor } from './anchors';
import { Composition, type Part } from './composition';
import { INTRO_OR_NOTES, SiteMap, type Address } from './site-map';
import { Specification } from './specification';

/** A file's part in one page. The menu is in all pages, so it has no address. */
export interface Use {
  readonly address?: Address;
  readonly composition: Composition;
  readonly part: Part;
}

interface Content {
  readonly composition: Composition;
  readonly anchors: ReadonlyMap<string, WrittenAnchor>;
}

export const MENU_FILE = 'menu.xml';

export class Site extends SiteMap {
  readonly specification = this.memo(() => {
    const { library } = this.model;
    return new Specification(library.core(library.release), library.release);
  });

  /** For each file that is published, the pages that it is a part of. This reads all of them. */
  readonly uses = this.memo((): ReadonlyMap<string, readonly Use[]> => {
    const notes = [...this.includes()].filter(([name]) => INTRO_OR_NOTES.test(name) && !name.includes('/'));
    const owners = notes.flatMap(([, path]) => this.ownerOfNotes(path) ?? []);
    const addresses = new Map(
      [...this.pages().values(), ...owners].map((address) => [address.name, address]),
    );
    const menu = this.includes().get(MENU_FILE);
    const roots = [...addresses.values()].map((address): [Address?, ...string[]] => [
      address,
      ...this.sourcesOf(address),
    ]);
    const uses = new Map<string, Use[]>();
    for (const [address, ...paths] of menu ? [...roots, [undefined, menu] as const] : roots) {
      const { composition } = this.contentOf(paths);
      for (const part of composition.parts) {
        if (!uses.has(part.path)) uses.set(part.path, []);
        uses.get(part.path)!.push({ address, composition, part });
      }
    }
    return uses;
  });

  private readonly contents = new Map<string, () => Content>();

  /** The author's files that give the page its text. */
  sourcesOf(address: Address): string[] {
    if (address.kind === 'page') return address.path === undefined ? [] : [address.path];
    if (address.kind !== 'artifact' || address.ending !== '.html') return [];
    return Object.values(this.introAndNotesOf(address.artifact)).filter((path) => path !== undefined);
  }

  /** The anchors that the author's files give the page. */
  anchorsOf(address: Address): ReadonlyMap<string, WrittenAnchor> {
    return this.contentOf(this.sourcesOf(address)).anchors;
  }

  hasAnchor(address: Address, name: string): AnchorVerdict {
    const { anchors, composition } = this.contentOf(this.sourcesOf(address));
    if (anchors.has(name)) return 'found';
    const verdict = generatedAnchor(this, address, name);
    return verdict === 'missing' && composition.hasUnknownAnchors ? 'unknown' : verdict;
  }

  private contentOf(paths: readonly string[]): Content {
    const key = paths.join('\n');
    let content = this.contents.get(key);
    if (!content) {
      content = this.memo(() => {
        const composition = new Composition(this, paths);
        return { composition, anchors: writtenAnchors(composition) };
      });
      this.contents.set(key, content);
    }
    return content();
  }
}
