// Single operations on plain values that the fhirpath library performs: calendar and unit arithmetic, conversions
// and encodings. It never sees a resource or a whole expression, so no operation has two implementations.
import { Unsupported, type Budget } from './limits';
import { asLiteral } from './quantities';
import { familyOf, requiredText, SystemValue, type Item, type Items } from './values';

interface Library {
  evaluate(data: object, expression: string, variables: object, model: undefined, options: object): unknown[];
  types(items: unknown[]): string[];
  readonly util: { valData(item: unknown): unknown };
}

/** Each call parses a short expression, which takes as long as this many of our own steps. */
const STEPS_PER_CALL = 100;

function literalOf(item: Item, variable: string): string {
  switch (familyOf(item)) {
    case 'quantity': {
      const { text, qualifier } = asLiteral(item);
      return `(${text} ${qualifier})`;
    }
    case 'moment':
      return `(@${requiredText(item)})`;
    case 'time':
      return `(@T${requiredText(item)})`;
    case 'string':
      return `%${variable}`;
    default:
      return `(${requiredText(item)})`;
  }
}

function itemOf(type: string, text: string): Item {
  if (type === 'System.Boolean') return text === 'true';
  if (type === 'System.Integer') return Number(text);
  if (type === 'System.Decimal') return new SystemValue('decimal', text);
  if (type === 'System.Date') return new SystemValue('date', text);
  if (type === 'System.DateTime') return new SystemValue('dateTime', text);
  if (type === 'System.Time') return new SystemValue('time', text);
  const space = text.indexOf(' ');
  return type === 'System.Quantity'
    ? new SystemValue('Quantity', text.slice(0, space), text.slice(space + 1))
    : text;
}

/** `write` makes the expression from the operands as FHIRPath. */
export function byLibrary(operands: Items, write: (operands: string[]) => string, budget: Budget): Items {
  budget.spend(STEPS_PER_CALL);
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- slow to load, and few guides need it
  const library = require('fhirpath') as Library;
  const expression = write(operands.map((item, at) => literalOf(item, `v${at}`)));
  const variables = Object.fromEntries(
    operands.flatMap((item, at) => (familyOf(item) === 'string' ? [[`v${at}`, requiredText(item)]] : [])),
  );
  try {
    return library
      .evaluate({}, expression, variables, undefined, { resolveInternalTypes: false })
      .map((item) => itemOf(library.types([item])[0], String(library.util.valData(item))));
  } catch (error) {
    throw new Unsupported(`${expression} cannot be computed`, { cause: error });
  }
}
