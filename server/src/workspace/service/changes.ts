// What has changed since a release. Load this module with import().
import { asRelease, compareWithRelease, type Changes, type Runner } from '../compare/compare';
import { ReleaseHints, unreadableRelease } from '../compare/hints';
import { openRelease, type Opening } from '../compare/open';
import { markdownReport, textReport } from '../compare/reports';
import { releaseSourceOf, uriFrom, type ReleaseSource } from '../compare/source';
import type { Downloader } from '../downloader';
import { UserError } from '../files/user-error';
import type { Guide, GuideOptions } from '../guide';
import { checkGuide, type CheckOptions } from './check';

export interface CompareOptions extends Pick<CheckOptions, 'downloads' | 'onNote'> {
  /** Gives the URI of a path. The default reads it from the guide's folder. */
  readonly uriOf?: (path: string) => string;
  /** The default is true. A repository's own settings can make git run other programs. */
  readonly mayRunGit?: boolean;
  /** The default works without a pause. */
  readonly run?: Runner;
}

export class Releases {
  readonly text = textReport;
  readonly markdown = markdownReport;
  readonly unreadable = unreadableRelease;

  constructor(
    private readonly guideOptions: GuideOptions,
    private readonly downloader: Downloader,
  ) {}

  /** `old` is a guide's folder, a package's .tgz, `id#version` or `git:REF`. */
  compare(guide: Guide, old: string, options: CompareOptions): Promise<Changes> {
    const source = this.sourceOf(old, guide.uri, options);
    return compareWithRelease(asRelease(guide), source, this.opening(options), options.run);
  }

  /** The same, where the new release may be a package too. */
  async compareNamed(
    now: string,
    old: string,
    options: CompareOptions & Required<Pick<CompareOptions, 'uriOf'>>,
  ): Promise<Changes> {
    const opening = this.opening(options);
    const source = this.sourceOf(old, '', options);
    const release = await openRelease(this.sourceOf(now, '', options), opening);
    try {
      return await compareWithRelease(
        release.isPackage ? release : asRelease(release.guide),
        source,
        opening,
      );
    } finally {
      release.guide.close();
    }
  }

  /** The caller closes it. */
  async hints(guide: Guide, old: string, options: CompareOptions): Promise<ReleaseHints> {
    const source = this.sourceOf(old, guide.uri, options);
    return new ReleaseHints(guide, await openRelease(source, this.opening(options), asRelease(guide)));
  }

  private sourceOf(name: string, folder: string, { uriOf, mayRunGit = true }: CompareOptions): ReleaseSource {
    if (!mayRunGit && name.startsWith('git:'))
      throw new UserError(`${name} is not read, since git is run only in a trusted workspace.`);
    return releaseSourceOf(this.guideOptions.host.files, name, uriOf ?? ((path) => uriFrom(folder, path)));
  }

  private opening({ downloads, onNote }: CompareOptions): Opening {
    const { downloader } = this;
    const checking = { downloads, onNote, disabled: [], validates: false };
    return {
      downloads,
      onNote,
      // No terminology server is asked, so that the same two releases always give the same changes.
      guideOptions: { ...this.guideOptions, terminology: undefined },
      load: (guide) => checkGuide({ downloader }, guide, [], checking),
    };
  }
}
