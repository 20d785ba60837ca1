import { isLocal, nameOf, type Definition } from '../../compiler/core/definitions';
import type { Model } from '../../project/model';
import { codesOf, composeOf, type CodeInfo } from '../../compiler/for-features';
import type { ComponentJson } from '../../fhir/resources';
import { wellKnownTitle } from '../../fhir/well-known-systems';
import type { Code } from '../../terminology/code';
import { terminologyOf } from '../../terminology/terminology';
import { field, paragraph, prose, type Card, type Line, type ListEntry } from './card';
import { printCode } from '../../syntax/print-values';

const MOST_CODES = 10;
const MOST_COMPONENTS = 8;
/** Counting a longer code system would make a hover slow. */
const MOST_COUNTED = 5000;

function counted(count: number): string {
  return count > MOST_COUNTED ? `More than ${MOST_COUNTED} codes` : count === 1 ? '1 code' : `${count} codes`;
}

function codeList(codes: readonly CodeInfo[], size = counted(codes.length)): Card {
  const list = codes
    .slice(0, MOST_CODES)
    .map(({ code, display }): ListEntry => ({ line: [{ code: printCode(code) }, display && ` ${display}`] }));
  if (codes.length > MOST_CODES) list.push({ line: ['…'] });
  return codes.length > 0 ? [paragraph({ strong: size }), { list }] : [];
}

function componentLine(verb: string, { system, concept, filter = [], valueSet = [] }: ComponentJson): Line {
  const sources = [system ?? [], valueSet].flat();
  return [
    `${verb} ${concept ? counted(concept.length) : filter.length > 0 ? 'codes' : 'all codes'} from `,
    ...sources.flatMap((code, index): Line => [index > 0 && ' and ', { code }]),
    ...filter.flatMap((one, index): Line => [
      index > 0 ? ' and ' : ' where ',
      { code: `${one?.property} ${one?.op} ${one?.value}` },
    ]),
  ];
}

export function valueSetContent(model: Model, valueSet: Definition): Card {
  const { include = [], exclude = [] } = composeOf(model, valueSet) ?? {};
  const lines = [
    ...include.filter(Boolean).map((component) => componentLine('Includes', component)),
    ...exclude.filter(Boolean).map((component) => componentLine('Excludes', component)),
  ];
  const rest = lines.length - MOST_COMPONENTS;
  const { url, version } = valueSet;
  const canonical = isLocal(valueSet) || version === undefined ? url : `${url}|${version}`;
  const { codes = [], isComplete } = terminologyOf(model.store).expand(canonical) ?? {};
  const size = codes.length === 1 ? '1 code' : `${codes.length} codes`;
  return [
    { lines: [...lines.slice(0, MOST_COMPONENTS), rest > 0 && [`and ${rest} more`]] },
    ...codeList(codes, isComplete ? size : `At least ${size}`),
  ];
}

export function codeSystemContent(model: Model, system: Definition): Card {
  const codes: CodeInfo[] = [];
  for (const code of codesOf(model, system).all()) if (codes.push(code) > MOST_COUNTED) break;
  return codeList(codes);
}

export function codeCard(model: Model, info: CodeInfo & Pick<Code, 'isAbstract' | 'status'>): Card {
  const { code, display, definition, system, isAbstract, status } = info;
  const known = system === undefined ? undefined : model.definitions.find(system, ['codeSystem']);
  const name = (system && wellKnownTitle(system)) ?? (known && nameOf(known));
  const standing = status === 'inactive' ? 'retired' : status;
  return [
    paragraph(
      { code: printCode(code) },
      ' ',
      display && { strong: display },
      isAbstract && ' · abstract',
      standing && ` · ${standing}`,
    ),
    ...(definition === display ? [] : prose(definition)),
    { lines: [field('System', [name && `${name}, `, system && { code: system }])] },
  ];
}
