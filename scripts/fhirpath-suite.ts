// Scores the FHIRPath evaluator on the R4 tests of FHIR/fhir-test-cases that expect one boolean.
//   tsx scripts/fhirpath-suite.ts CHECKOUT
import fs from 'node:fs';
import path from 'node:path';
import sax from 'sax';
import { DEFAULT_SETTINGS } from '../server/src/compiler/core/settings';
import { readResource } from '../server/src/fhir/formats/read';
import { formatOf } from '../server/src/fhir/formats/reading';
import { Regexes } from '../server/src/fhir/regex/regexes';
import { passes } from '../server/src/fhirpath/evaluation/values';
import { BUILT_IN } from '../server/src/hosts/node/built-in';
import { Project } from '../server/src/project/project';
import { Structures } from '../server/src/validation/core/structures';
import { Types } from '../server/src/validation/core/types';
import { Node } from '../server/src/validation/core/node';
import { Run } from '../server/src/validation/run';
import { builtInLibrary } from '../server/src/workspace/library';
import { summarize } from '../server/src/workspace/packages/summary';

interface SuiteTest {
  readonly attributes: Record<string, string | undefined>;
  expression: string;
  isInvalid: boolean;
  readonly outputs: { type: string; text: string }[];
}

const TARGET = 0.99;

function readTests(file: string): SuiteTest[] {
  const tests: SuiteTest[] = [];
  const parser = sax.parser(true);
  let open = '';
  parser.onopentag = ({ name, attributes }) => {
    const given = attributes as Record<string, string>;
    open = name;
    if (name === 'test') tests.push({ attributes: given, expression: '', isInvalid: false, outputs: [] });
    else if (name === 'expression') tests.at(-1)!.isInvalid = 'invalid' in given;
    else if (name === 'output') tests.at(-1)!.outputs.push({ type: given.type, text: '' });
  };
  parser.onclosetag = () => (open = '');
  parser.ontext = (text) => {
    if (open === 'expression') tests.at(-1)!.expression += text;
    else if (open === 'output') tests.at(-1)!.outputs.at(-1)!.text += text;
  };
  parser.write(fs.readFileSync(file, 'utf8')).close();
  return tests;
}

function answerOf({ expression, attributes }: SuiteTest, folder: string): string {
  const file = path.join(folder, attributes.inputfile ?? 'patient-example.xml');
  const text = new TextDecoder().decode(fs.readFileSync(file));
  const json = readResource(text, formatOf(file), BUILT_IN.core('r4').as('core')).json!;
  const { store } = new Project(DEFAULT_SETTINGS, builtInLibrary('r4', BUILT_IN)).model;
  const resource = {
    summary: summarize(json)!,
    origin: 'predefined' as const,
    json: () => json,
    isWhole: () => true,
  };
  const types = new Types(new Structures(store));
  const { evaluator } = new Run(store, types, resource, json, new Regexes());
  const result = evaluator.evaluate(expression, Node.ofResource(json, types));
  if ('kind' in result) return result.reason;
  if (attributes.predicate === 'true') return String(result.length > 0);
  const [item] = result;
  const isBoolean = result.length === 1 && typeof (item instanceof Node ? item.value : item) === 'boolean';
  return isBoolean ? String(passes(result)) : `${result.length} items`;
}

const [checkout] = process.argv.slice(2);
if (!checkout) {
  console.error('Give the folder of a checkout of FHIR/fhir-test-cases.');
  process.exit(2);
}
const folder = path.join(checkout, 'r4');
const tests = readTests(path.join(folder, 'fhirpath/tests-fhir-r4.xml')).filter(
  ({ isInvalid, outputs }) => !isInvalid && outputs.length === 1 && outputs[0].type === 'boolean',
);
let right = 0;
for (const test of tests) {
  const answer = answerOf(test, folder);
  if (answer === test.outputs[0].text) right++;
  else
    console.log(
      `${test.attributes.name}: ${test.expression.trim()} gives ${answer}, not ${test.outputs[0].text}`,
    );
}
console.log(`${right} of ${tests.length} boolean tests are right.`);
process.exitCode = right >= TARGET * tests.length ? 0 : 1;
