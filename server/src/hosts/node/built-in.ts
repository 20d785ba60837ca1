export { BUILT_IN } from '../../workspace/packages/built-in';
