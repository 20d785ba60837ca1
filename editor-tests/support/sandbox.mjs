import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { ROOT } from '../../scripts/toolchain.mjs';

/** A scratch folder with an empty home and a copy of a guide, and an offline environment that uses them. */
export class Sandbox {
  folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'fsh-')));
  home = this.path('home');
  guide = this.path('guide');
  env = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^(XDG_\w+_HOME|VSCODE_|ELECTRON_)/.test(name)),
    ),
    HOME: this.home,
    USERPROFILE: this.home,
    FSH_OFFLINE: '1',
  };

  constructor(guide = path.join(ROOT, 'example')) {
    fs.mkdirSync(this.home);
    fs.cpSync(guide, this.guide, { recursive: true });
  }

  path(name) {
    return path.join(this.folder, name);
  }

  read(name) {
    return fs.readFileSync(this.path(name), 'utf8');
  }

  write(name, content, options) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(
      this.path(name),
      typeof content === 'string' ? content : JSON.stringify(content),
      options,
    );
  }

  addDependency(id, version) {
    const file = 'guide/sushi-config.yaml';
    const text = this.read(file);
    this.write(
      file,
      `${text}${text.includes('dependencies:') ? '' : 'dependencies:\n'}  ${id}: ${version}\n`,
    );
  }

  remove() {
    fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 10 });
  }
}
