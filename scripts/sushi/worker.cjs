// Calls the steps of SUSHI's build that read and check FSH, and sends run.ts the outcome.
const fs = require('node:fs');
const path = require('node:path');

const [sushi, guide, network] = process.argv.slice(2);
const load = (name) => require(path.join(sushi, name));
const messages = [];
const ms = { parse: 0, packages: 0, export: 0 };
let phase = 'parse';

function linesOf(file, location) {
  if (!file || !location) return [];
  const relative = path.relative(guide, file).replaceAll(path.sep, '/');
  return [{ file: relative, line: location.startLine, endLine: location.endLine }];
}

function listenTo(logger) {
  logger.info = logger.debug = () => logger;
  for (const [level, severity] of [
    ['error', 'error'],
    ['warn', 'warning'],
  ]) {
    const original = logger[level].bind(logger);
    logger[level] = (message, at = {}) => {
      // At this level SUSHI gathers the faults of a rule set's expansion, to report them as one on the insert.
      if (logger.level === 'emerg') return original(message, at);
      const places = [...linesOf(at?.file, at?.location), ...linesOf(at?.appliedFile, at?.appliedLocation)];
      messages.push({ severity, message: String(message?.message ?? message), phase, places });
      return logger;
    };
  }
  logger.log = (level, ...rest) => logger[level]?.(...rest);
}

async function timed(name, work) {
  phase = name;
  const start = performance.now();
  const result = await work();
  ms[name] = Math.round(performance.now() - start);
  return result;
}

async function build() {
  const utils = load('dist/utils');
  const { createFHIRDefinitions } = load('dist/fhirdefs');
  const { loadPredefinedResources } = load('dist/ig');
  const { exportFHIR } = load('dist/export');
  listenTo(utils.logger);

  const tank = await timed('parse', () => {
    const config = utils.readConfig(guide);
    const sources = path.join(guide, 'input', 'fsh');
    const filled = utils.fillTank(fs.existsSync(sources) ? utils.getRawFSHes(sources) : [], config);
    filled.checkDuplicateNameEntities();
    return filled;
  });
  const definitions = await timed('packages', async () => {
    // Builds of `current` come from a build server, which no variable redirects.
    const refuse = () => Promise.reject(new Error('FSH_OFFLINE is set.'));
    const currentBuildClient = { downloadCurrentBuild: refuse, getCurrentBuildDate: refuse };
    const loaded = await createFHIRDefinitions(network === 'offline' ? { currentBuildClient } : {});
    await utils.loadExternalDependencies(loaded, tank.config);
    await loadPredefinedResources(loaded, path.join(guide, 'input'), guide, tank.config.parameters);
    loaded.optimize();
    if (!loaded.fishForFHIR('StructureDefinition', utils.Type.Resource))
      throw new Error('FHIR core is not in the package cache.');
    return loaded;
  });
  await timed('export', () => exportFHIR(tank, definitions));
  return { version: load('package.json').version, messages, ms };
}

function failure(error) {
  // SUSHI logs why it gives up, and then throws something with no message.
  const logged = messages.findLast(({ severity }) => severity === 'error');
  return { failure: error?.message || logged?.message || String(error) };
}

build()
  .catch(failure)
  .then((answer) => process.send(answer, () => process.exit()));
