import { signatureOf, type PathFunction } from '../../fhirpath/functions';
import { paragraph, type Card } from './card';

export function functionCard(known: PathFunction): Card {
  return [paragraph({ code: signatureOf(known) }, ' · FHIRPath function'), paragraph(known.description)];
}
