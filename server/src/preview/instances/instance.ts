// The part of a page that is special to an instance.
import type { JsonObject } from '../../fhir/resources';
import type { Drawing } from '../core/drawing';
import type { Content } from '../core/html';
import { tabs, type Fact } from '../core/widgets';
import { jsonBlock, outlineTable } from './outline';
import { SPECIAL_VIEWS } from './special-views';

export function instanceBody(drawing: Drawing, json: JsonObject): Content {
  const [label, view] = SPECIAL_VIEWS.get(json.resourceType) ?? [];
  const special: Fact[] = label && view ? [[label, view(drawing, json)]] : [];
  return tabs(drawing.nextGroup(), [
    ...special,
    ['Outline', outlineTable(drawing, json)],
    ['JSON', jsonBlock(json)],
  ]);
}
