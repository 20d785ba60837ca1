import assert from 'node:assert/strict';
import { runsOf } from '../../src/syntax/locate';
import { parse } from '../../src/syntax/parse';

/** A file with every kind of item and most kinds of rule. */
export const SAMPLE = `// A sample
Alias: $loinc = http://loinc.org

Profile: Pressure
Parent: Observation
Title: "Blood pressure"
Description: """
  Two values:
  * upper
  * lower
  """
* code = $loinc#85354-9 "Panel" (exactly)
* component contains
    upper 1..1 MS and /* both */
    lower 0..1
* component[upper]
  * value[x] only Quantity or Reference(Patient or Group)
  * ^short = "Upper" // mmHg
* insert Named(a\\, b, [[c, (d)]])

Extension: Note
Context: Patient.name, "name.where(use = 'old')"
* value[x] from Colours (required)

RuleSet: Named(first, second)
* ^title = "{first} { second }"

Logical: Box
Characteristics: #can-be-target, #has-size
* lid 0..1 SU BackboneElement "Lid" "The top"
  * size 1..1 Quantity "Size"

CodeSystem: Colour
* #red "Red"
  * #"dark red" "Dark red"
* #red ^designation.value = "Rot"

ValueSet: Colours
* include codes from system Colour where concept is-a #red and display regex /a b/

Instance: one
InstanceOf: Pressure
Usage: #example
* valueRatio = 5 'mg' : 1 'mL'

Invariant: one-1
Severity: #error

Mapping: ToV2
Source: Pressure
* code -> "OBX-3" "Roughly" #text/plain
`;

/** The problems of a text, with offsets that count from its start. */
export function problemsOf(text) {
  return runsOf(parse(text)).flatMap(({ run, runStart }) => {
    const place = (span) => ({ ...span, start: runStart + span.start, end: runStart + span.end });
    return run.problems.map((problem) => ({
      ...place(problem),
      fixes: problem.fixes.map((fix) => fix.edits.map(place)),
    }));
  });
}

export function applyEdits(text, edits) {
  return edits.reduceRight(
    (result, edit) => result.slice(0, edit.start) + edit.text + result.slice(edit.end),
    text,
  );
}

/** The last statement of a text that must have no problems. */
export function lastStatement(text) {
  assert.deepEqual(problemsOf(text), []);
  const { rules, metadata } = parse(text).items.at(-1).runs[0];
  return rules.at(-1) ?? metadata.at(-1);
}

/** A node without its spans and empty fields, and with each word as its text. */
export function shape(node) {
  if (Array.isArray(node)) return node.map(shape);
  if (typeof node !== 'object') return node;
  if (node.kind === 'string') return `"${node.value}"`;
  if ('text' in node) return node.kind ? `${node.kind} ${node.text}` : node.text;
  const hidden = ['start', 'end', 'indent', 'keywordSpan', 'argumentList'];
  const fields = Object.entries(node).filter(
    ([key, value]) => !hidden.includes(key) && value !== undefined && value !== false && value.length !== 0,
  );
  return Object.fromEntries(fields.map(([key, value]) => [key, shape(value)]));
}

export function codeSystem(concepts) {
  return `CodeSystem: Long\n${Array.from({ length: concepts }, (_, n) => `* #c${n} "Concept ${n}"\n`).join('')}`;
}

/** An instance with one rule that has all the others indented below it. */
export function questionnaire(questions) {
  const question = (_, n) => `  * item[+]\n    * linkId = "q${n}"\n    * type = #string\n`;
  const head =
    'Instance: q\nInstanceOf: Questionnaire\n* status = #draft\n* item\n  * linkId = "all"\n  * type = #group\n';
  return head + Array.from({ length: questions }, question).join('');
}
