// Bundles the server, the library and the extension into dist/.
import fs from 'node:fs';
import path from 'node:path';
import * as esbuild from 'esbuild';
import writeFileAtomic from 'write-file-atomic';

const ROOT = path.dirname(import.meta.dirname);
const DIST = path.join(ROOT, 'dist');

const UCUM_LIBRARY = '@lhncbc/ucum-lhc';
/** Libraries that most runs never use. Each gets a file in dist/lib, which is read on first use. */
const LATE_LIBRARIES = [
  'fhirpath',
  UCUM_LIBRARY,
  'chokidar',
  'undici',
  'modern-tar',
  'fflate',
  'markdown-it',
  'liquidjs',
  'htmlparser2',
  'html-minifier-terser',
];

const OPTIONS = {
  absWorkingDir: ROOT,
  bundle: true,
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  // ES modules can be trimmed to what is used, and some UMD builds cannot be bundled at all.
  mainFields: ['module', 'main'],
  minify: true,
  sourcemap: true,
  sourcesContent: false,
  metafile: true,
  write: false,
  logLevel: 'warning',
};

/** A server that starts during a build reads either the old file or the new one. */
function write(file, contents) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const bytes = Buffer.from(contents);
  const mode = bytes.toString('latin1', 0, 2) === '#!' ? 0o755 : 0o644;
  writeFileAtomic.sync(file, bytes, { mode, fsync: false });
}

async function bundle(name, options) {
  const { outputFiles, metafile } = await esbuild.build({
    ...OPTIONS,
    outfile: path.join(DIST, `${name}.js`),
    ...options,
  });
  for (const output of outputFiles) write(output.path, output.contents);
  write(path.join(DIST, 'meta', `${path.basename(name)}.json`), JSON.stringify(metafile));
}

const fileOf = (library) => path.posix.basename(library);

/** Sends imports of these libraries to their own files, and notes in `used` which modules are wanted. */
function lateLibraries(libraries, used) {
  const filter = new RegExp(`^(${libraries.join('|')})(/|$)`);
  return {
    name: 'late-libraries',
    setup(build) {
      build.onResolve({ filter: /^\.\//, namespace: 'late' }, (module) => ({
        path: module.path,
        external: true,
      }));
      build.onResolve({ filter }, (module) => ({ path: module.path, namespace: 'late' }));
      build.onLoad({ filter, namespace: 'late' }, (module) => {
        const [, library] = filter.exec(module.path);
        used.set(library, [...(used.get(library) ?? []), module.path]);
        return {
          contents: `module.exports = require('./lib/${fileOf(library)}.js')['${module.path}']();`,
        };
      });
    },
  };
}

/** The minifier only collapses a narrative's white space, so its means for styles, scripts and URLs stay out. */
const withoutOtherMinifiers = {
  name: 'without-other-minifiers',
  setup(build) {
    build.onResolve({ filter: /^(clean-css|terser|relateurl|he)$/ }, ({ path: name, importer }) =>
      importer.includes('html-minifier-terser') ? { path: name, namespace: 'unused' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'unused' }, () => ({ contents: 'module.exports = {};' }));
  },
};

/** FHIRPath shares the server's copy of UCUM, and loads its tables only when an expression compares units. */
const withLateUnits = {
  name: 'late-units',
  setup(build) {
    const file = `./${fileOf(UCUM_LIBRARY)}.js`;
    build.onResolve({ filter: /./, namespace: 'units' }, () => ({ path: file, external: true }));
    build.onResolve({ filter: new RegExp(`^${UCUM_LIBRARY}$`) }, () => ({
      path: UCUM_LIBRARY,
      namespace: 'units',
    }));
    build.onLoad({ filter: /./, namespace: 'units' }, () => ({
      contents: `
        let utils;
        const get = (_, name) => {
          utils ??= require('${file}')['${UCUM_LIBRARY}']().UcumLhcUtils.getInstance();
          return utils[name].bind(utils);
        };
        exports.UcumLhcUtils = { getInstance: () => new Proxy({}, { get }) };`,
    }));
  },
};

function bundleLibrary(library, modules) {
  const loaders = [...new Set(modules)].sort().map((module) => `'${module}': () => require('${module}')`);
  return bundle(`lib/${fileOf(library)}`, {
    // Their CommonJS dependents expect the CommonJS builds.
    mainFields: ['main', 'module'],
    stdin: { contents: `module.exports = { ${loaders.join(', ')} };`, resolveDir: ROOT },
    sourcemap: false,
    plugins: [library === 'fhirpath' ? withLateUnits : withoutOtherMinifiers],
  });
}

async function bundleServer() {
  const used = new Map([[UCUM_LIBRARY, [UCUM_LIBRARY]]]);
  const { version } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  await bundle('main', {
    entryPoints: ['server/src/cli/main.ts'],
    // The bin calls it, in place of Node's own module wrapper.
    banner: { js: '(function (require, __filename, __dirname) {' },
    footer: { js: '})' },
    define: { PRODUCT_VERSION: JSON.stringify(version) },
    plugins: [lateLibraries(LATE_LIBRARIES, used)],
  });
  await bundle('api', {
    entryPoints: ['server/src/api/index.ts'],
    define: { PRODUCT_VERSION: JSON.stringify(version) },
    plugins: [lateLibraries(LATE_LIBRARIES, used)],
  });
  write(path.join(DIST, 'api.d.ts'), fs.readFileSync(path.join(ROOT, 'server/src/api/public.d.ts')));
  await bundle('cli', {
    entryPoints: ['server/src/cli/launch.ts'],
    banner: { js: '#!/usr/bin/env node' },
    sourcemap: false,
  });
  await Promise.all([...used].map(([library, modules]) => bundleLibrary(library, modules)));
  // A library that an earlier build needed would be shipped, and named in the notices.
  const names = [...used.keys()].map(fileOf);
  for (const file of fs.readdirSync(path.join(DIST, 'lib'))) {
    const { name } = path.parse(file);
    if (file.endsWith('.js') && !names.includes(name))
      for (const stale of [`lib/${file}`, `meta/${name}.json`])
        fs.rmSync(path.join(DIST, stale), { force: true });
  }
}

const bundleExtension = () =>
  bundle('extension', { entryPoints: ['client/src/desktop.ts'], external: ['vscode'] });

/** A worker's script is one file, so the late libraries are inside it. Each still runs only on first use. */
async function bundleForBrowser() {
  const options = {
    platform: 'browser',
    target: 'es2023',
    mainFields: ['browser', 'module', 'main'],
    sourcemap: false,
  };
  const filesIn = (folder, ending) =>
    fs.readdirSync(path.join(ROOT, folder)).filter((name) => name.endsWith(ending));
  const read = (...parts) => fs.readFileSync(path.join(ROOT, ...parts), 'utf8');
  const sizes = filesIn('dist/data', '.bin').map((name) => [
    name,
    fs.statSync(path.join(DIST, 'data', name)).size,
  ]);
  const pages = filesIn('docs/diagnostics', '.md').map((name) => [name, read('docs/diagnostics', name)]);
  const constants = {
    PRODUCT_VERSION: JSON.parse(read('package.json')).version,
    DATA_VERSION: { stamp: read('dist/data/stamp').slice(0, 16), sizes: Object.fromEntries(sizes) },
    ELEMENT_NAMES: JSON.parse(
      filesIn('dist/data', 'element-names.json').length ? read('dist/data/element-names.json') : 'null',
    ),
    MANUAL_PAGES: Object.fromEntries(pages),
  };
  await bundle('web/client', { ...options, entryPoints: ['client/src/browser.ts'], external: ['vscode'] });
  await bundle('web/server', {
    ...options,
    entryPoints: ['server/src/lsp/start/worker.ts'],
    format: 'iife',
    define: Object.fromEntries(
      Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]),
    ),
    plugins: [withoutOtherMinifiers],
  });
}

const results = await Promise.allSettled([bundleServer(), bundleExtension(), bundleForBrowser()]);
for (const { status, reason } of results) {
  if (status === 'fulfilled') continue;
  // esbuild has printed its own errors.
  if (!reason.errors) console.error(reason);
  process.exitCode = 1;
}
