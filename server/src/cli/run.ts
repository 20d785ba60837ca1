import { tuneEngine } from '../hosts/node/engine';
import { listed } from '../wording/phrases';
import { type CheckOptions, type Guide, Service, type Target } from '../workspace/service';
import { host, note, noteLines, UserError, shownPath } from './terminal';

export interface RunOptions {
  readonly offline?: boolean;
  readonly disable?: readonly string[];
  readonly fix?: boolean;
  readonly updateBaseline?: boolean;
  /** The default is true. */
  readonly validate?: boolean;
  readonly terminologyServer?: string;
  /** Load the dependencies' own dependencies, even where nothing is validated. */
  readonly needsIndirect?: boolean;
}

/** Gives a target's guide: a new one, or one that was kept. */
export type Open = (target: Target) => Guide;

/** One run of a command: its service, and its count of faults. */
export class Run {
  readonly service: Service;
  readonly checking: CheckOptions;
  /** How often a part of the work could not be done. */
  faults = 0;

  constructor({
    offline,
    disable = [],
    fix,
    updateBaseline,
    validate = true,
    terminologyServer,
    needsIndirect,
  }: RunOptions = {}) {
    tuneEngine();
    this.service = new Service({
      host,
      skipIndirect: !validate && !needsIndirect,
      onFault: (error, where) => this.fail(faultText(error, where)),
      // It shows as a warning on its resource, and validation never changes the exit status by itself.
      onValidationFault: (error, where) => noteLines(faultText(error, where)),
    });
    this.checking = {
      disabled: disable.flatMap((codes) => codes.split(',')).map(this.service.warningCode),
      validates: validate,
      downloads: !offline && !host.isOffline,
      fixes: fix,
      updatesBaseline: updateBaseline,
      onNote: note,
    };
    if (terminologyServer !== undefined)
      this.service.useTerminologyServer(terminologyServer, '--terminology-server', this.checking);
  }

  fail(complaint: string): void {
    this.faults++;
    noteLines(complaint);
  }

  /** The folder of the one guide that a command works on. */
  onlyGuideAt(uri: string): string {
    const [first, ...others] = this.service.findTargets([uri], note);
    if (first.isLone)
      throw new UserError(
        `${shownPath(uri)} holds no sushi-config.yaml, which gives the resources their URLs.`,
      );
    if (others.length === 0) return first.uri;
    const names = [first, ...others].map((each) => shownPath(each.uri));
    throw new UserError(`${shownPath(uri)} holds several guides. Name one: ${listed(names)}.`);
  }
}

function faultText(error: unknown, where: string): string {
  return `Fault in ${where}: ${error instanceof Error ? error.stack : String(error)}`;
}
