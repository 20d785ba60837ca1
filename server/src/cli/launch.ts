// The bin.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

type Bundle = (load: NodeJS.Require, file: string, folder: string) => void;

const filename = join(__dirname, 'main.js');
const script = new Script(readFileSync(filename, 'utf8'), { filename });
(script.runInThisContext() as Bundle)(require, filename, __dirname);
