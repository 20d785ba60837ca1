import { uriOf } from '../hosts/node/paths';
import { type Conversion, type ImportInput, packageIn } from '../workspace/service';
import { checkKind } from './arguments';
import type * as Api from './public';

function inputOf(source: Api.ImportSource, index: number): ImportInput {
  const label = `sources[${index}]`;
  if (typeof source === 'string') return { label, text: source.replace(/^\uFEFF/, '') };
  checkKind(label, source, 'object');
  if ('resourceType' in source) return { label, text: JSON.stringify(source, undefined, 2) };
  if ('path' in source && typeof source.path === 'string') return { uri: uriOf(source.path) };
  const request = 'package' in source && packageIn(String(source.package));
  if (request) return { package: request };
  throw new TypeError(
    `${label} must be a resource, its JSON or XML as text, { path } or { package: 'id#version' }.`,
  );
}

export function importInputs(sources: readonly Api.ImportSource[]): ImportInput[] {
  checkKind('The sources', sources, 'array');
  return sources.map(inputOf);
}

export function importedFrom({ files, resources }: Conversion): Api.Imported {
  return {
    files: Object.fromEntries([...files].map(([path, text]) => [`input/fsh/${path}`, text])),
    resources: resources.map(({ source, line, result, item, problems, notes }) => ({
      source,
      result,
      problems: [...problems, ...notes],
      ...(line !== undefined && { line }),
      ...(item && { name: item.name, file: `input/fsh/${item.file}` }),
    })),
  };
}
