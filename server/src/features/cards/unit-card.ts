import type { UnitInfo } from '../../terminology/grammars/units';
import { field, paragraph, type Card } from './card';

export function unitCard({ code, name, property, guidance }: UnitInfo): Card {
  return [
    paragraph({ code: `'${code}'` }, ' ', name !== code && { strong: name }, ' · UCUM unit'),
    guidance !== undefined && paragraph(guidance),
    {
      lines: [
        field('Measures', [property]),
        code.includes('{') && ['Text in braces is an annotation, and has the value 1.'],
      ],
    },
  ];
}
