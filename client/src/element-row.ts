import * as vscode from 'vscode';
import type { ElementNode } from '../../server/src/lsp/protocol';
import { qualified } from './commands';
import { describeElement } from './wording';

const { None, Collapsed, Expanded } = vscode.TreeItemCollapsibleState;
const CHANGED_COLOR = new vscode.ThemeColor(qualified('changedElement'));
/** A tree colours a label only through the decoration of a URI. */
const CHANGED_URI = vscode.Uri.from({ scheme: 'fsh-element', path: '/changed' });

export const changedDecorations: vscode.FileDecorationProvider = {
  provideFileDecoration: (uri) =>
    uri.scheme === CHANGED_URI.scheme
      ? new vscode.FileDecoration('●', 'Changed here', CHANGED_COLOR)
      : undefined,
};

function iconOf({ isSlice, types, hasChildren }: ElementNode): string {
  if (isSlice) return 'pie-chart';
  if (types.startsWith('Extension')) return 'extensions';
  if (/^(Reference|CodeableReference|canonical)\b/.test(types)) return 'link';
  return hasChildren && !/^[a-z]/.test(types) ? 'symbol-namespace' : 'primitive-square';
}

function foldingOf(
  node: ElementNode,
  isRoot: boolean,
  changedOnly: boolean,
): vscode.TreeItemCollapsibleState {
  if (node.changedBelow) return Expanded;
  if (changedOnly || !node.hasChildren) return None;
  return isRoot ? Expanded : Collapsed;
}

/** One line of the element tree. */
export class ElementRow extends vscode.TreeItem {
  /** The ids of the nodes from the top level down to this one. */
  readonly path: string[];

  /** @param view Tells apart the trees in which VS Code remembers what is unfolded. */
  constructor(
    node: ElementNode,
    readonly parent: ElementRow | undefined,
    view: string,
    changedOnly: boolean,
  ) {
    super(node.label, foldingOf(node, !parent, changedOnly));
    this.path = [...(parent?.path ?? []), node.id];
    this.id = JSON.stringify([view, changedOnly, node.changedBelow, this.path]);
    if (node.newRule) this.contextValue = node.changed ? 'constrained' : 'unconstrained';
    this.description = describeElement(node);
    this.tooltip = [node.id, this.description, node.short].filter(Boolean).join('\n');
    this.accessibilityInformation = {
      label: `${node.label} ${this.description}${node.changed ? ', changed' : ''}`,
    };
    this.iconPath = new vscode.ThemeIcon(iconOf(node), node.changed ? CHANGED_COLOR : undefined);
    if (node.changed) this.resourceUri = CHANGED_URI;
    if (node.location) {
      this.command = { title: 'Go to the Rule', command: qualified('goToRule'), arguments: [node.location] };
    }
  }
}
