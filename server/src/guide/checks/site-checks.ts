// The problems of each of a guide's files, kept until something that they rest on changes.
import type { PackageEntry } from '../../fhir/library';
import { Memo } from '../../incremental/memo';
import { storedEntry } from '../../project/guide-store';
import type { Declaration } from '../../source/declaration';
import { IG_INI } from '../site/ig-ini';
import type { LinkContext, UncheckedReason } from '../site/resolve';
import {
  linksOfItem,
  linksOfPredefined,
  type PredefinedLink,
  type ResourceLink,
} from '../site/resource-links';
import type { Site } from '../site/site';
import { attachmentProblem } from './attachments';
import { checkConfiguration } from './configuration';
import { igIniErrors, igIniWarnings } from './ig-ini';
import { LinkChecker } from './links';
import { checkGroups } from './listed-resources';
import { checkPage } from './page';
import type { SiteProblem } from './problem';
import { suppressionProblems, suppressionsPath } from './suppressions';
import { namesakes, titleProblem } from './titles';

export interface Checked {
  readonly problems: readonly SiteProblem[];
  /** For each link or include that could not be checked, the reason. */
  readonly unchecked: readonly UncheckedReason[];
}

/** A link of an FSH item. The spans of its problem count in the run of its place. */
export interface CheckedLink {
  readonly link: ResourceLink;
  readonly problem?: SiteProblem;
  readonly unchecked?: UncheckedReason;
}

/** The spans of its problem count in the link's target. */
export interface CheckedPredefinedLink extends Omit<CheckedLink, 'link'> {
  readonly link: PredefinedLink;
}

export interface StaleListener {
  file(path: string): void;
  item(declaration: Declaration): void;
}

export function contextOfItem(site: Site, declaration: Declaration): LinkContext {
  const artifact = site.artifacts().of(declaration);
  return {
    page: artifact && site.find(`${artifact.stem}.html`),
    isInStructure: artifact?.type === 'StructureDefinition',
  };
}

export class SiteChecks {
  private readonly byFile = new Map<string, Memo<Checked>>();
  private readonly byItem = new Map<Declaration, Memo<readonly CheckedLink[]>>();
  private readonly byPredefined = new Map<string, Memo<readonly CheckedPredefinedLink[]>>();
  private withSharedTitle: ReadonlySet<Declaration> = new Set();
  /** Every edit may make this stale. So no item's memo reads it, and only the items that it names become stale. */
  private readonly namesakes = new Memo(() => this.findNamesakes(), {
    onMayBeStale: () => this.withSharedTitle.forEach((item) => this.onStale.item(item)),
  });

  constructor(
    readonly site: Site,
    private readonly onStale: StaleListener,
  ) {
    site.model.watchers.push({
      added: () => {},
      removed: (item) => {
        this.byItem.get(item)?.dispose();
        this.byItem.delete(item);
      },
    });
  }

  /** What fails SUSHI's build. It reads no page. */
  errorsIn(path: string): readonly SiteProblem[] {
    const { site } = this;
    return this.checked(`errors ${path}`, path, (checker) => {
      if (site.config().isFshOnly || site.config().isBroken) return;
      const ini = path === IG_INI && site.igIni();
      if (ini) checker.problems.push(...igIniErrors(site, ini));
      else if (path === site.files.configurationPath) checkGroups(site, checker);
    }).problems;
  }

  /** What the Publisher would report of a file that is not FSH. */
  findingsIn(path: string): Checked {
    const { site } = this;
    return this.checked(`findings ${path}`, path, (checker) => {
      const ini = path === IG_INI && !site.config().isFshOnly && site.igIni();
      if (ini) checker.problems.push(...igIniWarnings(site, ini));
      else if (!site.isPublished()) return;
      else if (path === suppressionsPath(site)) {
        const text = site.files.textOf(path);
        if (text !== undefined) checker.problems.push(...suppressionProblems(text));
      } else if (path !== site.files.configurationPath) checkPage(site, path, checker);
      else if (!site.config().isBroken) checkConfiguration(site, checker);
    });
  }

  linksOf(declaration: Declaration): readonly CheckedLink[] {
    let memo = this.byItem.get(declaration);
    if (!memo) {
      memo = new Memo(() => this.checkItem(declaration), {
        onMayBeStale: () => this.onStale.item(declaration),
      });
      this.byItem.set(declaration, memo);
    }
    return memo.get();
  }

  /** As the file at the path is saved. A change to it gives a new model, and so new checks. */
  linksOfPredefined(path: string, entry: PackageEntry): readonly CheckedPredefinedLink[] {
    let memo = this.byPredefined.get(path);
    if (!memo) {
      memo = new Memo(() => this.checkPredefined(entry), { onMayBeStale: () => this.onStale.file(path) });
      this.byPredefined.set(path, memo);
    }
    return memo.get();
  }

  /** Its spans count in the item's first run. */
  titleProblemOf(declaration: Declaration): SiteProblem | undefined {
    return titleProblem(this.site, declaration, this.namesakes.get());
  }

  dispose(): void {
    this.namesakes.dispose();
    for (const memo of [...this.byFile.values(), ...this.byItem.values(), ...this.byPredefined.values()])
      memo.dispose();
    this.site.dispose();
  }

  private findNamesakes(): ReadonlyMap<string, readonly Declaration[]> {
    const found = namesakes(this.site);
    const items = new Set([...found.values()].flat());
    for (const item of items) if (!this.withSharedTitle.has(item)) this.onStale.item(item);
    this.withSharedTitle = items;
    return found;
  }

  private checkPredefined(entry: PackageEntry): CheckedPredefinedLink[] {
    const { site } = this;
    const json = site.isPublished() ? storedEntry(entry).json() : undefined;
    const links = json ? linksOfPredefined(site.model, json) : [];
    const page = links.length > 0 ? site.find(`${entry.resourceType}-${entry.id}.html`) : undefined;
    if (!page) return [];
    const context = { page, isInStructure: entry.resourceType === 'StructureDefinition' };
    const checker = new LinkChecker(site);
    return links.map((link) => {
      const problem = checker.check({ ...link, start: 0, end: link.target.length }, [context]);
      return { link, problem, unchecked: checker.unchecked.pop() };
    });
  }

  private checkItem(declaration: Declaration): CheckedLink[] {
    const { site } = this;
    const checker = new LinkChecker(site);
    return (site.isPublished() ? linksOfItem(site.model, declaration) : []).map((link) => {
      if (link.isAttachment) return { link, problem: attachmentProblem(site, link) };
      const problem = checker.check({ ...link, ...link.place }, [contextOfItem(site, declaration)]);
      return { link, problem, unchecked: checker.unchecked.pop() };
    });
  }

  private checked(key: string, path: string, check: (checker: LinkChecker) => void): Checked {
    let memo = this.byFile.get(key);
    if (!memo) {
      const compute = (): Checked => {
        const checker = new LinkChecker(this.site);
        check(checker);
        return { problems: checker.problems, unchecked: checker.unchecked };
      };
      this.byFile.set(key, (memo = new Memo(compute, { onMayBeStale: () => this.onStale.file(path) })));
    }
    return memo.get();
  }
}
