// All that is ever sent to a terminology server is put together here, member by member.
import type { ComponentJson, Json, JsonObject } from '../../fhir/resources';
import type { SystemCoding } from '../../terminology/code';
import { listOf } from '../../terminology/lists';
import type { Question, Search } from '../../terminology/outside';

export const MOST_FOUND = 50;
const CODE_SYSTEM_VALIDATION = 'CodeSystem/$validate-code';

export interface Request {
  readonly operation: string;
  readonly body: JsonObject;
}

/** `edition` is the version of the system that the guide has chosen. */
export type InEdition<Asked> = Asked & { readonly edition?: string };

function parameters(...entries: [name: string, key: string, value: Json | undefined][]): JsonObject {
  const parameter = entries.flatMap(([name, key, value]) =>
    value === undefined ? [] : { name, [key]: value },
  );
  return { resourceType: 'Parameters', parameter };
}

function someOf<Item>(items: readonly Item[] | undefined, convert: (item: Item) => Json): Json[] | undefined {
  return listOf(items).length > 0 ? listOf(items).map(convert) : undefined;
}

function componentOf({ system, version, concept, filter, valueSet }: ComponentJson): JsonObject {
  return {
    system,
    version,
    concept: someOf(concept, ({ code }) => ({ code })),
    filter: someOf(filter, ({ property, op, value }) => ({ property, op, value })),
    valueSet: someOf(valueSet, String),
  };
}

function valueSetEntry(within: NonNullable<Search['within']>): [string, string, Json] {
  if (typeof within === 'string') return ['url', 'valueUri', within];
  const compose = {
    include: someOf(within.include, componentOf),
    exclude: someOf(within.exclude, componentOf),
  };
  return ['valueSet', 'resource', { resourceType: 'ValueSet', status: 'active', compose }];
}

export function validationOf({
  system,
  version,
  code,
  display,
  language,
  within,
  edition,
}: InEdition<Question>): Request {
  const coding = { system, version: version ?? (within ? undefined : edition), code, display };
  if (!within) {
    const body = parameters(
      ['url', 'valueUri', system],
      // Beside `url`, tx.fhir.org chooses the edition by this, and not by the coding's version.
      ['version', 'valueString', coding.version],
      ['coding', 'valueCoding', coding],
      ['displayLanguage', 'valueCode', language],
    );
    return { operation: CODE_SYSTEM_VALIDATION, body };
  }
  const body = parameters(
    valueSetEntry(typeof within === 'string' ? within : { include: [within] }),
    ['coding', 'valueCoding', coding],
    ['system-version', 'valueUri', edition && `${system}|${edition}`],
  );
  return { operation: 'ValueSet/$validate-code', body };
}

/** tx.fhir.org takes any entry with a `url` for a question about a value set. The coding names the system too. */
function batchEntryOf({ operation, body }: Request): JsonObject {
  if (operation !== CODE_SYSTEM_VALIDATION) return body;
  return { ...body, parameter: (body.parameter as JsonObject[]).filter(({ name }) => name !== 'url') };
}

/** The requests are all of one operation. */
export function batchOf(requests: readonly Request[]): Request {
  const parameter = requests.map((request) => ({ name: 'validation', resource: batchEntryOf(request) }));
  return {
    operation: requests[0].operation.replace('$', '$batch-'),
    body: { resourceType: 'Parameters', parameter },
  };
}

export function expansionOf({ system, words, language, within, edition }: InEdition<Search>): Request {
  const body = parameters(
    valueSetEntry(within ?? { include: [{ system }] }),
    ['filter', 'valueString', words],
    ['count', 'valueInteger', MOST_FOUND],
    ['activeOnly', 'valueBoolean', true],
    ['displayLanguage', 'valueCode', language],
    ['system-version', 'valueUri', edition && `${system}|${edition}`],
  );
  return { operation: 'ValueSet/$expand', body };
}

export function lookupOf(
  { system, version, code, edition }: InEdition<SystemCoding>,
  language: string,
): Request {
  const body = parameters(
    ['system', 'valueUri', system],
    ['version', 'valueString', version ?? edition],
    ['code', 'valueCode', code],
    ['displayLanguage', 'valueCode', language],
  );
  return { operation: 'CodeSystem/$lookup', body };
}
