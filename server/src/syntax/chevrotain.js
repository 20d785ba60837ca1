// Chevrotain's one-file build. Its main entry needs packages that only `import` can load, which the
// CommonJS loader of the tests and scripts cannot use.
export {
  createToken,
  EmbeddedActionsParser,
  EMPTY_ALT,
  EOF,
} from '../../../node_modules/chevrotain/lib/chevrotain.mjs';
