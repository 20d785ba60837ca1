// The problem of one link, with the targets that would mend it.
import { brokenLinkMessage } from '../../validation/suppressions';
import { didYouMean, quote } from '../../wording/phrases';
import type { Span } from '../config/configuration';
import { addPage } from './add-page';
import { isGeneratedFile } from '../site/generated';
import {
  resolveLink,
  splitAnchor,
  type LinkContext,
  type Resolution,
  type Target,
  type UncheckedReason,
} from '../site/resolve';
import type { Site } from '../site/site';
import { baseName } from '../site/site-files';
import { IMAGE_FOLDER } from '../site/site-map';
import type { SiteCode } from './codes';
import { changeTo, siteProblem, type SiteProblem } from './problem';
import { addressMeant, anchorMeant, NO_SUGGESTION, type Suggestion } from './suggestions';
import { suppressionsOf } from './suppressions';

/** A search for what was meant looks at the whole site, so a file with thousands of broken links gets only so many. */
const MOST_SEARCHES = 200;
const LONGEST_SEARCHED = 300;
/** No template gives one of these. */
const DOCUMENT = /\.(pdf|docx?|pptx?|odt)$/i;

/** Checks the links of one file. */
export class LinkChecker {
  readonly problems: SiteProblem[] = [];
  /** For each link that could not be checked, the reason. */
  readonly unchecked: UncheckedReason[] = [];
  private readonly searched = new Map<string, Suggestion>();

  constructor(private readonly site: Site) {}

  /** The link is checked in each context, and gets at most one problem. */
  check(
    link: Target & Span & { readonly isExact?: boolean },
    contexts: readonly LinkContext[] = [{}],
  ): SiteProblem | undefined {
    let reason: UncheckedReason | undefined;
    // Only a link within the page depends on the page.
    for (const context of link.target.trim().startsWith('#') ? contexts : contexts.slice(0, 1)) {
      const resolution = resolveLink(this.site, link, context);
      const outcome = resolution.kind === 'unchecked' ? resolution.reason : this.problemOf(link, resolution);
      if (typeof outcome === 'object') {
        const said = brokenLinkMessage(link.target.trim(), link.kind === 'image');
        if (suppressionsOf(this.site).hides(said)) return undefined;
        const fixes = outcome.fixes.filter(({ path }) => path !== undefined || link.isExact !== false);
        this.problems.push({ ...outcome, fixes });
        return this.problems.at(-1);
      }
      reason ??= outcome;
    }
    if (reason) this.unchecked.push(reason);
    return undefined;
  }

  /** Suggests nothing once there have been too many searches. */
  search(key: string, find: () => Suggestion): Suggestion {
    const isAllowed = this.searched.size < MOST_SEARCHES && key.length <= LONGEST_SEARCHED;
    if (isAllowed && !this.searched.has(key)) this.searched.set(key, find());
    return this.searched.get(key) ?? NO_SUGGESTION;
  }

  private problemOf(link: Target & Span, resolution: Resolution): SiteProblem | UncheckedReason | undefined {
    const { site } = this;
    const target = link.target.trim();
    const [path, anchor] = splitAnchor(target);
    const broken = (message: string, meant = NO_SUGGESTION): SiteProblem =>
      problemWith('broken-link', link, message, meant);
    const withAnchor = (meant: Suggestion): Suggestion => ({
      ...meant,
      names: meant.names.map((name) => encoded(name) + (anchor === undefined ? '' : `#${anchor}`)),
    });
    if (path === 'validator.pack') {
      const meant = { names: ['package.tgz'], isCertain: false };
      return broken('The Publisher rejects a link to validator.pack, which the package has replaced.', meant);
    }
    switch (resolution.kind) {
      case 'no-address': {
        const meant = this.search(resolution.name, () => addressMeant(site, resolution.name));
        return this.missingAddress(link, resolution.name, withAnchor(meant));
      }
      case 'no-anchor': {
        const { address, anchor: name } = resolution;
        const meant = this.search(`${address.name}#${name}`, () => anchorMeant(site, address, name));
        const names = meant.names.map((each) => `${path}#${each}`);
        return problemWith('broken-anchor', link, `${address.name} has no anchor ${quote(name)}.`, {
          ...meant,
          names,
        });
      }
      case 'under-canonical': {
        const rest = path.slice(site.canonical.length).replace(/^\//, '');
        const meant = site.find(rest)
          ? { names: [rest], isCertain: true }
          : this.search(rest, () => addressMeant(site, rest));
        const message = `${quote(target)} is under the guide's canonical, and is not the URL of one of its resources, so the Publisher reports it as broken. Link to a page by its name alone.`;
        return broken(message, withAnchor({ ...meant, cause: undefined }));
      }
      case 'outside': {
        const name = path.replace(/^(\.\.?\/)+/, '');
        const meant = withAnchor({ names: site.find(name) ? [name] : [], isCertain: true });
        return broken(
          `${quote(target)} leaves the site. With ${site.template().name}, all pages and downloads are in one folder.`,
          meant,
        );
      }
      case 'not-in-specification':
        return broken(`The FHIR specification has no page at ${quote(path)}.`, {
          names: [resolution.meant],
          isCertain: false,
        });
      case 'scheme': {
        const web = target.replace(/^(h?t+ps?)?:?\/{1,3}/i, (all) =>
          /^\/|s/i.test(all) ? 'https://' : 'http://',
        );
        const message = `The Publisher cannot resolve ${quote(target)}. A link to another site starts with http:// or https://.`;
        return broken(message, { names: web === target ? [] : [web], isCertain: false });
      }
      case 'escape': {
        const names = [target.replace(/%(?![\da-f]{2})/gi, '%25')];
        return broken(`The "%" in ${quote(target)} must be followed by two hexadecimal digits.`, {
          names,
          isCertain: false,
        });
      }
      default:
        return undefined;
    }
  }

  private missingAddress(
    link: Target & Span,
    name: string,
    meant: Suggestion,
  ): SiteProblem | UncheckedReason {
    const { site } = this;
    const file = site.pageFiles().get(name);
    if (file !== undefined) {
      const edits = addPage(site.config(), baseName(file));
      const fix = {
        title: `Add ${baseName(file)} to "pages"`,
        path: site.files.configurationPath,
        edits,
        isCertain: false,
      };
      const message = `${name} is not published, since "pages" in ${site.files.configurationPath} does not list ${baseName(file)}.`;
      return siteProblem('broken-link', link, message, ...(edits.length > 0 ? [fix] : []));
    }
    if (isGeneratedFile(name)) {
      const cause = name.startsWith('examples') ? 'that has examples' : 'for FHIR R4 or R4B';
      return siteProblem(
        'broken-link',
        link,
        `The Publisher makes ${name} only for a guide ${cause}. Remove the link.`,
      );
    }
    const twin = site.misplacedImages().get(name);
    if (twin !== undefined) {
      const message = `${quote(name)} is in ${twin}, but the Publisher reads ${IMAGE_FOLDER}. Letter case matters on Linux, so rename that folder.`;
      return siteProblem('broken-link', link, message);
    }
    if (!meant.isCertain && site.specification().has(name)) {
      const inSpecification = site.specification().base + link.target.trim();
      return problemWith('broken-link', link, `The guide has no page ${quote(name)}.`, {
        names: [...meant.names, inSpecification],
        isCertain: false,
        cause: "A link to the FHIR specification needs the specification's address.",
      });
    }
    const type = /^([A-Z][A-Za-z]+)[-/]/.exec(name)?.[1];
    const isForResource = type !== undefined && site.model.definitions.type(type)?.kind === 'resource';
    const isOfAuthor = isForResource || meant.names.length > 0 || DOCUMENT.test(name);
    if (!site.template().isKnown && !isOfAuthor) return 'template';
    const isFile = link.kind === 'image' || /\.(?!html?$)\w+$/.test(name);
    const isForImages = meant.names.length === 0 && (link.kind === 'image' || DOCUMENT.test(name));
    const advice = isForImages
      ? ` Put it in ${IMAGE_FOLDER}, whose files are published beside the pages.`
      : '';
    return problemWith(
      'broken-link',
      link,
      `The guide has no ${isFile ? 'file' : 'page'} ${quote(name)}.${advice}`,
      meant,
    );
  }
}

/** What Markdown, HTML or YAML would misread in a file's name. */
export function encoded(name: string): string {
  return name.replace(/[ "'()<>%#]/g, (mark) => `%${mark.charCodeAt(0).toString(16).toUpperCase()}`);
}

export function problemWith(
  code: SiteCode,
  span: Span,
  message: string,
  { names, isCertain, cause }: Suggestion,
): SiteProblem {
  const fixes = names.map((name) => changeTo(span, name, isCertain));
  return siteProblem(code, span, `${message}${cause ? ` ${cause}` : ''}${didYouMean(names)}`, ...fixes);
}
