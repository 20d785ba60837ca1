import * as vscode from 'vscode';
import { findTool, type Program, type Tool } from './tools/find';

/** The only way to a tool's program: a project can bring its own, so the workspace must be trusted. */
export function trustedTool(tool: Tool, project?: vscode.Uri): Program {
  if (!vscode.workspace.isTrusted)
    throw new Error(
      `${tool.name} runs only in a trusted workspace. Run "Workspaces: Manage Workspace Trust" to allow it.`,
    );
  // Trust covers the workspace's folders, and no guide that lies outside them.
  const folder = project && vscode.workspace.getWorkspaceFolder(project);
  return findTool(tool, folder ? [project.fsPath, folder.uri.fsPath] : []);
}
