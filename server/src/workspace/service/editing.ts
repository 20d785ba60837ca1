// What an editor asks about a file. The caller has checked the file as far as each answer needs.
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { builtJson, rulesBehind } from '../../features/built-json';
import { outline } from '../../features/common/outline';
import { complete, describeCompletion } from '../../features/completion';
import { documentationUrl } from '../../features/documentation';
import { elementTree } from '../../features/element-tree';
import { expandedFsh } from '../../features/expanded-fsh';
import { foldingRanges } from '../../features/folding';
import { formatEdits, onEnter } from '../../features/format';
import { hover } from '../../features/hover';
import { inlayHints } from '../../features/inlay-hints';
import { definitionOf } from '../../features/navigation/definition';
import { prepareHierarchy, subtypes, supertypes } from '../../features/navigation/hierarchy';
import { highlightsOf, referencesOf } from '../../features/navigation/references';
import { prepareRename } from '../../features/navigation/rename';
import { itemAt, workspaceSymbols } from '../../features/navigation/symbols';
import { exampleSubject, newExample } from '../../features/new-example';
import { rewrites } from '../../features/quick-fixes';
import { refactorings } from '../../features/refactorings';
import { continueRule } from '../../features/rule-continuation';
import { selectionRanges } from '../../features/selection';
import { semanticTokens } from '../../features/semantic-tokens';
import { signatureHelp } from '../../features/signature-help';
import type { Project } from '../../project/project';
import type { SyntaxTree } from '../../syntax/tree';
import { acceptingFixesOf, certainChanges, findingFixesOf, fixesOf } from '../fixes';
import { prepareCrossVersion, withCrossVersionPackages } from '../cross-version';
import type { Guide, GuideFile } from '../guide';
import { LINKS } from '../links';
import { definitionText, packageDefinition, saveDefinition } from './definitions';
import { hasLenses, lenses, validationForLenses } from './lenses';
import { rename } from './rename';

type OnFile<Rest extends unknown[], Answer> = (file: GuideFile, ...rest: Rest) => Answer;

function onMeaning<Rest extends unknown[], Answer>(
  feature: (project: Project, uri: string, ...rest: Rest) => Answer,
): OnFile<Rest, Answer> {
  return ({ guide, uri }, ...rest) => feature(guide.project, uri, ...rest);
}

function onSyntax<Rest extends unknown[], Answer>(
  feature: (tree: SyntaxTree, document: TextDocument, ...rest: Rest) => Answer,
): OnFile<Rest, Answer> {
  return ({ guide, uri }, ...rest) => {
    const { tree, document } = guide.project.file(uri)!;
    return feature(tree, document, ...rest);
  };
}

function onProject<Rest extends unknown[], Answer>(
  feature: (project: Project, ...rest: Rest) => Answer,
): (guide: Guide, ...rest: Rest) => Answer {
  return (guide, ...rest) => feature(guide.project, ...rest);
}

export const EDITING = {
  // Typing
  complete: onMeaning(complete),
  prepareCrossVersion,
  withCrossVersionPackages,
  describeCompletion: onProject(describeCompletion),
  hover: onMeaning(hover),
  signatureHelp: onMeaning(signatureHelp),
  inlayHints: onMeaning(inlayHints),
  semanticTokens: onMeaning(semanticTokens),
  continueRule,
  /** Completion and hover in sushi-config.yaml. */
  configurationHelp: () => import('../config-help/help'),

  /** Links in pages, the configuration and the Markdown of FSH. */
  links: LINKS,

  // Layout
  format: onSyntax(formatEdits),
  formatOnEnter: onSyntax(onEnter),
  foldingRanges: onSyntax(foldingRanges),
  selectionRanges: onSyntax(selectionRanges),
  outline: onSyntax(outline),

  // Navigation
  definition: onMeaning(definitionOf),
  references: onMeaning(referencesOf),
  highlights: onMeaning(highlightsOf),
  symbols: onProject(workspaceSymbols),
  prepareHierarchy: onMeaning(prepareHierarchy),
  supertypes: onProject(supertypes),
  subtypes: onProject(subtypes),
  packageDefinition,
  definitionText,
  saveDefinition,

  // Changes
  fixes: fixesOf,
  findingFixes: findingFixesOf,
  acceptingFixes: acceptingFixesOf,
  certainChanges,
  rewrites: onMeaning(rewrites),
  refactorings: onMeaning(refactorings),
  prepareRename: onMeaning(prepareRename),
  rename,
  exampleSubject: onMeaning(exampleSubject),
  newExample,

  // Views
  builtJson: onMeaning(builtJson),
  rulesBehind: onProject(rulesBehind),
  expandedFsh: onMeaning(expandedFsh),
  elementTree: onMeaning(elementTree),
  documentationUrl: onMeaning(documentationUrl),
  itemAt: onMeaning(itemAt),
  hasLenses,
  validationForLenses,
  lenses,
};
