import { BUILT_IN } from '../src/hosts/node/built-in';
import { builtInLibrary as libraryOf } from '../src/workspace/library';

export const builtInLibrary = (release) => libraryOf(release, BUILT_IN);
export const builtInCore = (release) => BUILT_IN.core(release);
