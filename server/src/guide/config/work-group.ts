import { isHl7Url, WORK_GROUP } from '../../validation/definitions/work-groups';
import { configProblem, type ConfigProblem } from './configuration';
import type { YamlValue } from './yaml';

/** The Publisher asks this of every definition in one of HL7's guides, and gives them all the guide's own. */
export function missingWorkGroup(root: YamlValue): ConfigProblem[] {
  const canonical = root.get('canonical');
  const isStated = root
    .get('extension')
    .items()
    .some((extension) => extension.get('url').text === WORK_GROUP);
  if (!isHl7Url(canonical.text ?? '') || root.get('FSHOnly').scalar || isStated) return [];
  const message = `One of HL7's guides must name its work group. Under "extension", add the url ${WORK_GROUP} with a valueCode such as "fhir".`;
  return [configProblem('work-group', canonical.span, message)];
}
