// The server of continuous builds lists the latest build of each branch of each guide in one file.
import type { PackageRequest } from './catalog';
import type { Exchange } from './exchange';
import { isObject } from './trim';

const REPORT = '/qa.json';

/** The URL of the folder with the newest build that `current` or `current$branch` means. */
export async function buildFolder(
  { id, version }: PackageRequest,
  server: string,
  exchange: Exchange,
): Promise<string> {
  const [, branch] = version.split('$');
  const endings = (branch ? [branch] : ['main', 'master']).map((name) => `/${name}${REPORT}`);
  const listed = await exchange.json(`${server}/ig/qas.json`);
  const [newest] = (Array.isArray(listed) ? listed.filter(isObject) : [])
    .filter((build) => build['package-id'] === id)
    .map(({ repo, date }) => ({ report: String(repo), time: Date.parse(String(date)) || 0 }))
    .filter(({ report }) => endings.some((ending) => report.endsWith(ending)))
    .sort((a, b) => b.time - a.time);
  if (!newest) throw new Error(`it has no build of ${id} from the branch ${branch ?? 'main or master'}`);
  return `${server}/ig/${newest.report.slice(0, -REPORT.length)}`;
}
