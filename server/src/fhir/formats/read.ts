// Reads a FHIR resource from the text of a JSON or XML file. It never throws on bad input.
import type { DefinitionPackage } from '../library';
import { readJson } from './json';
import type { Format, Reading, ReadOptions } from './reading';
import { readXml } from './xml';

/** `text` is without its byte-order mark. `core` is asked for XML only. */
export function readResource(
  text: string,
  format: Format,
  core: DefinitionPackage,
  options: ReadOptions = {},
): Reading {
  if (!/\S/.test(text))
    return {
      faults: [{ start: 0, end: 0, message: 'This file is empty. Write a resource in it, or delete it.' }],
    };
  return format === 'xml' ? readXml(text, core, options) : readJson(text, options);
}
