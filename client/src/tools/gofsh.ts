import fs from 'node:fs/promises';
import path from 'node:path';
import type { ProjectStatus } from '../../../server/src/lsp/protocol';
import { type Conversion, inScratchFolder, type Job, run } from './run';

function projectArguments({ fhirVersion, packages }: ProjectStatus): string[] {
  const dependencies = packages.filter(({ state }) => state === 'loaded');
  // With "=", no value can be taken for an option.
  return [
    `--useFHIRVersion=${fhirVersion}`,
    ...dependencies.map(({ id, version }) => `--dependency=${id}@${version}`),
  ];
}

/** Converts one resource, in JSON or XML, with the FHIR version and packages of the guide that holds it. */
export function resourceToFsh(job: Job, resource: string, project?: ProjectStatus): Promise<Conversion> {
  return inScratchFolder(async (scratch) => {
    const format = resource.trimStart().startsWith('<') ? 'xml' : 'json';
    const [input, out] = [path.join(scratch, `resource.${format}`), path.join(scratch, 'out')];
    await fs.writeFile(input, resource);
    const options = ['--out', out, '--style', 'single-file', '--file-type', `${format}-only`];
    const errors = await run(
      job,
      [input, ...options, ...(project ? projectArguments(project) : [])],
      scratch,
    );
    const folder = path.join(out, 'input', 'fsh');
    const files = (await fs.readdir(folder).catch(() => [])).filter((name) => name.endsWith('.fsh')).sort();
    const texts = await Promise.all(files.map((name) => fs.readFile(path.join(folder, name), 'utf8')));
    const text = texts.join('\n\n').trim();
    return { text: text ? `${text}\n` : undefined, errors };
  });
}
