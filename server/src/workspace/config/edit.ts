export * from '../../guide/config/edit';
export { xverVersion } from '../packages/versions';
