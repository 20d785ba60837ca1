// All that lsp/, cli/ and api/ may take from the layers below them.
export { LEGEND } from '../../features/semantic-tokens';
export { RenameRefusal } from '../../features/navigation/rename';
export type { JsonObject } from '../../fhir/resources';
export type { ExportPlan } from '../export/plan';
export { UserError } from '../files/user-error';
export type { Guide, GuideFile } from '../guide';
export { bearsOnGuideResource } from '../guide-resource';
export { isConfiguration, isFsh, isSkipped } from '../layout';
export type { NewGuideOptions } from '../new-guide';
export { isResourceFile } from '../predefined-files';
export { PRODUCT } from '../product';
export { isEnabled, withoutDisabled } from '../warnings';
export type { Workspace } from '../workspace';
export type { CheckOptions } from './check';
export { type Finding, jsonFindings, linesAndColumns, type Place, type Severity } from './findings';
export { Service } from './service';
export type { Target } from './targets';
