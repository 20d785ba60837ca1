// Compares two releases of a questionnaire. A change breaks if a response that was valid may no longer be.
import type { JsonPath } from '../../fhir/json-path';
import type { Json, JsonObject } from '../../fhir/resources';
import { breaking, breakingIf, compatible, type Difference } from '../core/difference';
import { changed, objectsIn } from '../core/values';
import { compareBindings } from '../terminology/bindings';
import { extensions, METADATA } from './metadata';
import { compareByTable, flag, ignored, judged, limit, opaque, restricting, set, valueIn } from './rules';
import type { Rule, Table } from './rules';

const CONDITION = opaque('the item may now be enabled for other answers');
/** Each takes the answers of the type before it. */
const WIDER_TYPES = ['choice open-choice', 'string text', 'text string'];

/** An option is the same whatever its display. */
function answerIn(option: Json): Json {
  const value = valueIn(option);
  const [{ system, code } = {}] = objectsIn(value);
  return code === undefined ? value : { system, code };
}

const isOpen = ({ type, answerConstraint }: JsonObject): boolean =>
  type === 'open-choice' || answerConstraint === 'optionsOrType';

const options: Rule = (property) => {
  const found = set({ isOpenIfEmpty: true, keyIn: answerIn })(property);
  if (found.length === 0)
    return judged(() => ({ impact: 'editorial', says: 'The options are reworded.' }))(property);
  return isOpen(property.holders[1]) ? found.map((one) => ({ ...one, impact: 'compatible' })) : found;
};

const valueSet: Rule = ({ releases, old, now, holders, name, element, path }) => {
  const [before, after] = [old, now].map((url, side) =>
    typeof url !== 'string'
      ? undefined
      : {
          strength: isOpen(holders[side]) ? 'preferred' : 'required',
          valueSet: url,
        },
  );
  const found = compareBindings(releases, before, after);
  return found ? [{ ...found, property: name, element, path }] : [];
};

const ITEM: Table = {
  item: ignored,
  type: judged(({ old, now }) =>
    breakingIf(!WIDER_TYPES.includes(`${String(old)} ${String(now)}`), changed('type', old, now)),
  ),
  required: flag(true),
  repeats: flag(false),
  maxLength: limit('upper'),
  enableWhen: (property) =>
    property.now === undefined
      ? judged(({ holders }) => breakingIf(holders[1].required === true, 'It is now always enabled.'))(
          property,
        )
      : CONDITION(property),
  enableBehavior: (property) =>
    objectsIn(property.holders[0].enableWhen).length > 1 ? CONDITION(property) : [],
  answerOption: options,
  answerValueSet: valueSet,
  answerConstraint: judged(({ old = 'optionsOnly', now = 'optionsOnly' }) =>
    old === now ? undefined : breakingIf(old !== 'optionsOnly', changed('answerConstraint', old, now)),
  ),
  extension: extensions({
    minValue: limit('lower'),
    maxValue: limit('upper'),
    minLength: limit('lower'),
    maxSize: limit('upper'),
    maxDecimalPlaces: limit('upper'),
    'questionnaire-minOccurs': limit('lower'),
    'questionnaire-maxOccurs': limit('upper'),
    'sdc-questionnaire-minQuantity': limit('lower'),
    'sdc-questionnaire-maxQuantity': limit('upper'),
    regex: restricting,
    'questionnaire-unit': restricting,
    'questionnaire-unitValueSet': restricting,
    'sdc-questionnaire-answerExpression': restricting,
    'sdc-questionnaire-enableWhenExpression': CONDITION,
    'questionnaire-constraint': set({ isDemand: true }),
    targetConstraint: set({ isDemand: true }),
    mimeType: set({ isOpenIfEmpty: true }),
    'questionnaire-unitOption': set({ isOpenIfEmpty: true, keyIn: answerIn }),
    'questionnaire-referenceResource': set({ isOpenIfEmpty: true }),
    'questionnaire-referenceProfile': set({ isOpenIfEmpty: true }),
  }),
};

interface Item {
  readonly json: JsonObject;
  readonly parent?: string;
  readonly path: JsonPath;
}

function itemsIn(
  list: Json | undefined,
  above: JsonPath,
  parent?: string,
  found = new Map<string, Item>(),
): Map<string, Item> {
  objectsIn(list).forEach((json, at) => {
    const [linkId, path] = [String(json.linkId), [...above, 'item', at]];
    itemsIn(json.item, path, linkId, found.set(linkId, { json, parent, path }));
  });
  return found;
}

const items: Rule = ({ releases, old, now }) => {
  const [before, after] = [itemsIn(old, []), itemsIn(now, [])];
  const found: Difference[] = [];
  for (const [linkId, { json, parent }] of before) {
    if (after.has(linkId) || (parent !== undefined && !after.has(parent))) continue;
    const verdict = breakingIf(json.type !== 'display', 'It is removed.');
    found.push({
      ...verdict,
      element: `item ${linkId}`,
      property: 'item',
      old: json,
      path: after.get(parent ?? '')?.path,
    });
  }
  for (const [linkId, { json, parent, path }] of after) {
    const [element, was] = [`item ${linkId}`, before.get(linkId)];
    if (!was) {
      const verdict =
        json.required === true ? breaking('It is added, and is required.') : compatible('It is added.');
      const at = json.required === true ? [...path, 'required'] : path;
      if (parent === undefined || before.has(parent))
        found.push({ ...verdict, element, property: 'item', new: json, path: at });
      continue;
    }
    if (was.parent !== parent) {
      const says = `It moves ${parent === undefined ? 'to the top' : `into the item ${parent}`}.`;
      found.push({
        ...breakingIf(json.type !== 'display', says),
        element,
        property: 'parent',
        old: was.parent,
        new: parent,
        path,
      });
    }
    found.push(...compareByTable(releases, ITEM, was.json, json, element, path));
  }
  return found;
};

export const QUESTIONNAIRE: Table = {
  ...METADATA,
  item: items,
  subjectType: set({ isOpenIfEmpty: true }),
};
