// The resources that marked FSH gives. The expected values in the tests are those that SUSHI 3.21.1 writes.
import { writtenAt } from '../../src/source/places';
import { open } from '../marked';

export function built(fsh: string, name: string, options = {}) {
  const { model } = open(fsh, options).project;
  model.settle();
  return model.resourceOf(model.namesakes(name)[0]);
}

/** Compares the order of keys too. */
export function asText(json: unknown) {
  return JSON.stringify(json, undefined, 1);
}

/** `a[0].b` as a JSON path. */
export function jsonPath(text: string) {
  return [...text.matchAll(/\[(\d+)\]|[^.[]+/g)].map(([key, index]) => (index ? Number(index) : key));
}

/** The text that a value comes from, or the definition that it is inherited from. */
export function sourceText(resource, path: string) {
  const source = resource.sourceOf(jsonPath(path));
  if (source?.kind !== 'written') return source && `(${source.origin?.owner.name ?? source.item.name})`;
  const { run, start, end } = writtenAt(source.site, source.value ?? source.span);
  return run.text.slice(start, end);
}
