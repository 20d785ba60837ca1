// The bin. It is kept apart from the bundle, so that the bundle's compiled code can be cached.
import { join } from 'node:path';
import { compile } from './compile-cache';

type Bundle = (load: NodeJS.Require, file: string, folder: string) => void;

const filename = join(__dirname, 'main.js');
(compile(filename).runInThisContext() as Bundle)(require, filename, __dirname);
