export { WORKSPACE_CODES, type WorkspaceCode } from './codes';
export {
  DEFAULT_CONFIGURATION,
  type ConfigEdit,
  type ConfigFix,
  type ConfigProblem,
  type Configuration,
  type Dependency,
} from './configuration';
export { parseConfiguration, type ParsedConfiguration } from './parse';
