export { predefinedFolders } from './folders';
