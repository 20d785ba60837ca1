// The lint rule that keeps folders out of import cycles. Type imports count too.
import fs from 'node:fs';
import path from 'node:path';

const RELATIVE_IMPORT = /(?:from |import\()'(\.[^']*)'/g;

function folderOfImport(file, specifier) {
  const target = path.resolve(path.dirname(file), specifier);
  const isFolder = !fs.existsSync(`${target}.ts`) && fs.existsSync(path.join(target, 'index.ts'));
  return isFolder ? target : path.dirname(target);
}

/** The folders that the files directly inside a folder import from. */
function importsOf(folder) {
  const names = fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith('.ts')) : [];
  return names.flatMap((name) => {
    const file = path.join(folder, name);
    const imports = [...fs.readFileSync(file, 'utf8').matchAll(RELATIVE_IMPORT)];
    return imports.map(([, specifier]) => folderOfImport(file, specifier));
  });
}

const known = new Map();

/** The shortest chain of imports from one folder to another. */
function chainBetween(start, goal) {
  const chains = new Map([[start, [start]]]);
  for (const [folder, chain] of chains) {
    if (folder === goal) return chain;
    if (!known.has(folder)) known.set(folder, new Set(importsOf(folder)));
    for (const next of known.get(folder)) if (!chains.has(next)) chains.set(next, [...chain, next]);
  }
  return undefined;
}

const noFolderCycle = {
  meta: { type: 'problem', schema: [], messages: { cycle: 'These folders import each other: {{chain}}.' } },
  create(context) {
    const own = path.dirname(context.filename);
    function check({ source }) {
      if (typeof source?.value !== 'string' || !source.value.startsWith('.')) return;
      const target = folderOfImport(context.filename, source.value);
      const back = target === own ? undefined : chainBetween(target, own);
      if (!back) return;
      const chain = [own, ...back].map((folder) => path.relative(context.cwd, folder)).join(' → ');
      context.report({ node: source, messageId: 'cycle', data: { chain } });
    }
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

export default { rules: { 'no-folder-cycle': noFolderCycle } };
