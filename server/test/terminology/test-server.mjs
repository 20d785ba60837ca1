// A terminology server on 127.0.0.1. Its replies have the shapes that HL7's conformance tests ask of real ones.
import { once } from 'node:events';
import http from 'node:http';
import { json } from 'node:stream/consumers';

export const SCT = 'http://snomed.info/sct';
/** Well formed, and not among the concepts. */
export const ABSENT = '22298006';
export const CONCEPTS = [
  { code: '364075005', display: 'Heart rate', synonym: 'Cardiac rate', parent: '363787002' },
  { code: '86290005', display: 'Respiratory rate', parent: '363787002' },
  { code: '80891009', display: 'Heart [structure](command:x) "raw"', parent: '123037004' },
  { code: '363787002', display: 'Observable entity' },
  { code: '271594007', display: 'Syncope', inactive: true },
];

const valueOf = ({ parameter }, name) =>
  Object.entries(parameter.find((each) => each.name === name) ?? {}).find(([key]) => key !== 'name')?.[1];
const parameters = (...parameter) => ({ resourceType: 'Parameters', parameter: parameter.filter(Boolean) });

function outcome(kind, code) {
  const coding = [{ system: 'http://hl7.org/fhir/tools/CodeSystem/tx-issue-type', code: kind }];
  return {
    resourceType: 'OperationOutcome',
    issue: [{ severity: 'error', code, details: { coding, text: kind } }],
  };
}

function isIn(valueSet, { code, parent }) {
  return valueSet.compose.include.some(
    ({ concept, filter = [] }) =>
      (concept?.some((listed) => listed.code === code) ?? true) &&
      filter.every(({ value }) => [code, parent].includes(value)),
  );
}

function validate(body) {
  const { system, code, display } = valueOf(body, 'coding');
  const valueSet = valueOf(body, 'valueSet');
  const concept = CONCEPTS.find((each) => each.code === code);
  const issue =
    (system !== SCT && outcome('not-found', 'not-found')) ||
    (!concept && outcome('invalid-code', 'code-invalid')) ||
    (valueSet && !isIn(valueSet, concept) && outcome('not-in-vs', 'code-invalid')) ||
    (display &&
      ![concept.display, concept.synonym].includes(display) &&
      outcome('invalid-display', 'invalid'));
  return parameters(
    { name: 'result', valueBoolean: !issue },
    { name: 'system', valueUri: system },
    { name: 'code', valueCode: code },
    system !== SCT && { name: 'x-caused-by-unknown-system', valueCanonical: system },
    concept && { name: 'display', valueString: concept.display },
    concept?.inactive && { name: 'inactive', valueBoolean: true },
    issue && { name: 'issues', resource: issue },
  );
}

function expand(body) {
  const words = valueOf(body, 'filter').toLowerCase().split(' ');
  const contains = CONCEPTS.filter((concept) => !concept.inactive && isIn(valueOf(body, 'valueSet'), concept))
    .filter(({ display, synonym }) =>
      words.every((word) => `${display} ${synonym}`.toLowerCase().includes(word)),
    )
    .map(({ code, display }) => ({ system: SCT, code, display }));
  return { resourceType: 'ValueSet', status: 'active', expansion: { total: contains.length, contains } };
}

/** As on tx.fhir.org, an entry with a `url` is about a value set, whichever operation was called. */
function validateEntry(entry) {
  return valueOf(entry, 'url') === valueOf(entry, 'coding').system
    ? outcome('not-found', 'not-found')
    : validate(entry);
}

function replyTo(operation, body) {
  if (operation === 'validate-code') return [200, validate(body)];
  if (operation === 'expand') return [200, expand(body)];
  if (operation === 'batch-validate-code')
    return [
      200,
      parameters(
        ...body.parameter.map(({ resource }) => ({ name: 'validation', resource: validateEntry(resource) })),
      ),
    ];
  const concept = CONCEPTS.find(({ code }) => code === valueOf(body, 'code'));
  return concept
    ? [200, parameters({ name: 'display', valueString: concept.display })]
    : [404, outcome('not-found', 'not-found')];
}

/** Where `misbehave(operation, response, body)` returns true, it has taken the request over. */
export async function startTerminologyServer() {
  const listener = http.createServer(async (request, response) => {
    const body = await json(request).catch(() => undefined);
    const operation = request.url.split('$')[1];
    if (!body) return response.destroy();
    server.requests.push({ operation, body });
    if (server.misbehave?.(operation, response, body)) return;
    const [status, reply] = replyTo(operation, body);
    response.writeHead(status, { 'content-type': 'application/fhir+json' }).end(JSON.stringify(reply));
  });
  await once(listener.listen(0, '127.0.0.1'), 'listening');
  const server = {
    address: `http://127.0.0.1:${listener.address().port}/r4`,
    requests: [],
    misbehave: undefined,
    operations: () => server.requests.map(({ operation }) => operation),
    values: (name) => server.requests.flatMap(({ body }) => valueOf(body, name) ?? []),
    stop() {
      listener.closeAllConnections();
      return once(listener.close(), 'close');
    },
  };
  return server;
}
