import * as vscode from 'vscode';
import type { BaseLanguageClient } from 'vscode-languageclient';
import { Method, SETTINGS_SECTION, type TerminologyStatus } from '../../server/src/lsp/protocol';
import { qualified } from './commands';
import { suggestAt } from './typing/cursor';
import { withoutLinks } from './wording';

const SETTING = 'terminologyServer';

/** Answers what the server asks about the terminology server, and shows what a search has found. */
export function serveTerminology(client: BaseLanguageClient): void {
  client.onRequest(
    Method.usersTerminologyServer,
    () => vscode.workspace.getConfiguration(SETTINGS_SECTION).inspect<string>(SETTING)?.globalValue ?? null,
  );
  client.onNotification(Method.codesFound, suggestAt);
}

/** A language status item that is there only while the settings name a terminology server. */
export class TerminologyItem implements vscode.Disposable {
  private item: vscode.LanguageStatusItem | undefined;

  constructor(private readonly documents: () => vscode.DocumentSelector) {}

  show(status: TerminologyStatus | undefined): void {
    if (!status) return this.dispose();
    const { address, fault, obstacle } = status;
    const item = (this.item ??= vscode.languages.createLanguageStatusItem(
      qualified('terminology'),
      this.documents(),
    ));
    item.name = 'FHIR terminology server';
    item.text = withoutLinks(address ? `Terminology: ${new URL(address).host}` : 'Terminology server');
    item.detail = withoutLinks(fault ? `failing: ${fault}` : obstacle ? `not in use: ${obstacle}` : 'in use');
    item.severity =
      fault || !address ? vscode.LanguageStatusSeverity.Warning : vscode.LanguageStatusSeverity.Information;
    item.command = {
      title: 'Settings',
      command: 'workbench.action.openSettings',
      arguments: [qualified(SETTING)],
    };
  }

  dispose(): void {
    this.item?.dispose();
    this.item = undefined;
  }
}
