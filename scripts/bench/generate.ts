import fs from 'node:fs';
import path from 'node:path';

const CONCEPTS_A_FILE = 100;

/** A guide in which everything leans on one alias, one rule set, one base profile and one long code system. */
export function generateGuide(folder: string, size: number): void {
  const write = (name: string, lines: readonly string[]): void =>
    fs.writeFileSync(path.join(folder, name), `${lines.join('\n')}\n`);
  fs.mkdirSync(path.join(folder, 'input', 'fsh'), { recursive: true });
  write('sushi-config.yaml', [
    'canonical: http://example.org/large',
    'fhirVersion: 4.0.1',
    'status: draft',
    'FSHOnly: true',
  ]);
  write('input/fsh/aliases.fsh', ['Alias: $loinc = http://loinc.org']);
  write('input/fsh/findings.fsh', [
    'CodeSystem: Findings',
    ...Array.from({ length: size * CONCEPTS_A_FILE }, (_, n) => `* #f${n} "Finding ${n}"`),
  ]);
  write('input/fsh/rules.fsh', [
    'RuleSet: Coded(code)',
    '* code = Findings#{code}',
    '* value[x] only string',
  ]);
  write('input/fsh/base.fsh', ['Profile: Finding', 'Parent: Observation', '* subject 1..1', '* note MS']);
  for (let n = 0; n < size; n++) {
    write(`input/fsh/finding-${n}.fsh`, [
      ...[
        `Profile: Finding${n}`,
        'Parent: Finding',
        `* insert Coded(f${n * CONCEPTS_A_FILE})`,
        '* method = $loinc#1-8',
        '',
      ],
      ...[
        `Instance: finding-${n}`,
        `InstanceOf: Finding${n}`,
        '* status = #final',
        '* subject.display = "A"',
        '* valueString = "B"',
      ],
    ]);
  }
}
