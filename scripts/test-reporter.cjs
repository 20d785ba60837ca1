// Mocha's usual report, and its counts in a file for test.mjs.
const fs = require('node:fs');
const { reporters } = require('mocha');

module.exports = class extends reporters.Spec {
  constructor(runner, options) {
    super(runner, options);
    runner.once('end', () => fs.writeFileSync(options.reporterOption.counts, JSON.stringify(runner.stats)));
  }
};
