// eslint-disable-next-line @typescript-eslint/no-require-imports -- the extension host loads only CommonJS
exports.activate = () => void (globalThis.vscode = require('vscode'));
