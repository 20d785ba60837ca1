import * as vscode from 'vscode';
import { Method, type ProjectStatus } from '../../server/src/lsp/protocol';
import { command, inform, qualified } from './commands';
import { isServed, servedDocuments, type Server } from './server';
import { TerminologyItem } from './terminology';
import { describeObstacle, describeProject, isUnusable, withoutLinks } from './wording';

const { Information, Warning, Error: Failure } = vscode.LanguageStatusSeverity;

/** The language status item, and the commands behind it. */
export class StatusItem implements vscode.Disposable {
  private readonly item = vscode.languages.createLanguageStatusItem(qualified('status'), servedDocuments());
  private readonly obstacle = vscode.languages.createLanguageStatusItem(qualified('statusObstacle'), []);
  private readonly terminology = new TerminologyItem(servedDocuments);
  private readonly subscriptions: vscode.Disposable;

  constructor(private readonly server: Server) {
    this.item.name = 'FHIR Shorthand';
    this.obstacle.name = 'FHIR Shorthand: Packages';
    this.obstacle.severity = Warning;
    this.subscriptions = vscode.Disposable.from(
      this.item,
      this.obstacle,
      this.terminology,
      server.onDidChange(() => this.update()),
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
      vscode.workspace.onDidGrantWorkspaceTrust(() => this.update()),
      command('showPackages', () => this.showPackages()),
      command('downloadDependencies', () => this.download()),
    );
    this.update();
  }

  dispose(): void {
    this.subscriptions.dispose();
  }

  private get project(): ProjectStatus | undefined {
    const document = vscode.window.activeTextEditor?.document;
    return document && this.server.projectOf(document.uri);
  }

  private update(): void {
    const { item, project } = this;
    const { state, browserTrouble } = this.server;
    item.selector = servedDocuments();
    const obstacle = project && describeObstacle(project, vscode.workspace.isTrusted, browserTrouble);
    this.obstacle.text = withoutLinks(obstacle ?? '');
    this.obstacle.selector = obstacle ? servedDocuments() : [];
    this.terminology.show(state === 'running' ? this.server.terminology : undefined);
    const offer = (title: string, name: string): void =>
      void (item.command = { title, command: qualified(name) });
    item.busy = state === 'starting' || project?.busy !== undefined;
    if (!project) {
      item.text = 'FSH server';
      item.detail = state;
      item.severity = state === 'stopped' ? Failure : Information;
      return state === 'stopped' ? offer('Restart', 'restart') : offer('Show the Log', 'showLog');
    }
    const incomplete = !item.busy && project.packages.some(isUnusable);
    item.text = withoutLinks(`FHIR ${project.fhirVersion}`);
    item.detail = withoutLinks(describeProject(project));
    item.severity = incomplete ? Warning : Information;
    if (incomplete && vscode.workspace.isTrusted) offer('Download', 'downloadDependencies');
    else offer('Show Packages', 'showPackages');
  }

  private showPackages(): void {
    const projects = this.project ? [this.project] : this.server.projects;
    if (!projects.length) return inform('No guide is open. Open a folder that has sushi-config.yaml.');
    const rows = projects.flatMap(({ root, packages }): vscode.QuickPickItem[] => [
      {
        label: vscode.workspace.asRelativePath(vscode.Uri.parse(root)),
        kind: vscode.QuickPickItemKind.Separator,
      },
      ...packages.map((each) => ({
        label: `${each.id}#${each.version}`,
        description: each.state,
        iconPath: new vscode.ThemeIcon(isUnusable(each) ? 'warning' : 'package'),
      })),
    ]);
    void vscode.window.showQuickPick(rows, { title: 'FHIR packages', matchOnDescription: true });
  }

  private async download(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    const uri = document && isServed(document) ? document.uri.toString() : undefined;
    const { message } = await this.server.request(Method.downloadDependencies, { uri });
    inform(message);
  }
}
