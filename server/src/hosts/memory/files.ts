export { MemoryFiles } from '../../workspace/files/memory-files';
