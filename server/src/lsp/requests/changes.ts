import { UserError } from '../../workspace/service';
import { COMPARE_WITH_RELEASE, type ComparedRelease, type CompareParams } from '../changes-protocol';
import { mayDownload } from '../release-hints';
import type { Session } from '../session';
import type { Requests } from './requests';

export function serveChanges(requests: Requests, session: Session): void {
  const { documents, scheduler, service, workspace } = session;
  requests.on<CompareParams>(
    COMPARE_WITH_RELEASE,
    async ({ uri, against }, token): Promise<ComparedRelease> => {
      const guide = workspace.guideOf(documents.normalize(uri));
      if (guide?.root === undefined)
        throw new UserError('Open a file of a guide that has a sushi-config.yaml.');
      await guide.indexing;
      await session.checkAll(guide, token);
      const releases = await service.releases();
      const found = await releases.compare(guide, against, {
        downloads: mayDownload(session),
        mayRunGit: session.isTrusted,
        onNote: () => undefined,
        run: (step) => scheduler.run(step, { urgent: false, token }),
      });
      const changes = found.changes.map(
        ({ json: { impact, examples }, subject, says, context, location }) => ({
          ...{ impact, subject, examples },
          description: [says, ...context].join(' '),
          location: { ...location, uri: documents.spell(location.uri) },
        }),
      );
      return { changes, markdown: `${releases.markdown(found).join('\n')}\n`, notes: found.notes };
    },
  );
}
