import { parseArgs } from 'node:util';
import { PRODUCT } from '../workspace/service';
import { noteLines, UserError } from './terminal';

const HELP = `Usage: ${PRODUCT.name} COMMAND

Commands:
  --stdio                   Serve an editor, by the Language Server Protocol.
  check [DIR]...            Check guides, the guides in folders, or single files.
    --format FORMAT         text (the default), json, sarif or github.
    --fix                   First apply the fixes that are unambiguous.
    --fail-on SEVERITY      error (the default), or warning to fail on the Publisher's QA too.
    --no-validate           Give SUSHI's verdict alone, and validate no resource.
    --terminology-server URL
                            Ask it about the codes that no package holds, such as SNOMED CT's.
    --update-baseline       Accept the present warnings, in fsh-baseline.txt. Later checks show only
                            new ones.
    --hints                 List the hints too, and do not just count them.
    --watch                 Check again at each change on disk.
    --offline               Download no packages. FSH_OFFLINE=1 does the same.
    --disable CODE          Turn a warning off. Repeat it, or separate codes by commas.
  build [DIR]               Write all of fsh-generated as SUSHI does, ready for the IG Publisher.
    --out FOLDER            Where to put fsh-generated. The default is the guide's folder.
    --snapshot              Give each StructureDefinition a snapshot.
    --validate              Check as check does. --fail-on warning and --terminology-server do too.
                            It takes --format, --hints, --watch, --offline and --disable too.
  export [DIR]              Write only the resources of a guide's items.
    --out FOLDER            The default is fsh-generated/resources in the guide.
    --check                 Write nothing, and fail if the folder is out of date.
                            It takes --format, --offline and --disable too.
  preview [DIR]             Write a guide's pages as a static site, to read without the Publisher.
    --out FOLDER            Where to. Only files that a preview wrote are replaced. It takes --offline too.
  format PATH...            Format .fsh files, and those in folders.
    --check                 Write nothing, and list the files that would change.
  import PATH...            Turn JSON and XML resources into FSH, and check that it builds them again.
                            A path is a file, a folder, a package's .tgz, or ID#VERSION.
    --into DIR              Write into this guide, or make one. Without it the FSH is printed.
                            It takes --offline too. No file is overwritten.
  pack [DIR]                Make a guide's FHIR package, with snapshots. An error in it stops this.
    --out FILE.tgz          Write it to this file.
    --install               Put it into the package cache as ID#dev.
                            It takes --format, --offline and --disable too.
  diff [DIR] --against OLD  Say what has changed since a release, and what that breaks. OLD is a
                            guide's folder, a package's .tgz, ID#VERSION or git:REF.
    --format FORMAT         text (the default), json or markdown.
    --fail-on breaking      Fail if a change is breaking. It takes --offline too.
  init [DIR]                Write a small new guide. No file is overwritten.
    --id ID                 Its package id. The default is made from the folder's name.
    --canonical URL         What its URLs start with.
    --fhir-version VERSION  4.0.1 (the default), 4.3.0 or 5.0.0.
  --help, --version

Exit status: 0 if all is well, 1 for errors or unformatted files, 2 if the work could not be done.
`;

const REPORT_OPTIONS = {
  format: { type: 'string', default: 'text' },
  offline: { type: 'boolean', default: false },
  disable: { type: 'string', multiple: true, default: [] as string[] },
} as const;

const TRANSPORTS = ['--stdio', '--node-ipc'];

/** The exit status, or nothing for a server, which runs on. Each command loads only its own code. */
async function run(args: string[]): Promise<number | undefined> {
  const [command, ...rest] = args;
  if (args.includes('--help') || args.includes('-h') || command === 'help') return print(HELP);
  if (command === '--version' || command === '-v') return print(`${PRODUCT.version}\n`);
  if (command === 'check') {
    const { values, positionals } = parseArgs({
      args: rest,
      allowPositionals: true,
      options: {
        ...REPORT_OPTIONS,
        fix: { type: 'boolean', default: false },
        'fail-on': { type: 'string' },
        'terminology-server': { type: 'string' },
        'no-validate': { type: 'boolean', default: false },
        'update-baseline': { type: 'boolean', default: false },
        hints: { type: 'boolean', default: false },
        watch: { type: 'boolean', default: false },
      },
    });
    const options = {
      ...values,
      updateBaseline: values['update-baseline'],
      failOn: values['fail-on'],
      validate: !values['no-validate'],
      terminologyServer: values['terminology-server'],
    };
    return (await import('./check')).check(positionals.length > 0 ? positionals : '.', options);
  }
  if (command === 'build') return (await import('./build')).build(rest);
  if (command === 'export') {
    const { values, positionals } = parseArgs({
      args: rest,
      allowPositionals: true,
      options: { ...REPORT_OPTIONS, out: { type: 'string' }, check: { type: 'boolean', default: false } },
    });
    if (positionals.length > 1) throw new UserError(`export takes one guide, and got ${positionals.length}.`);
    return (await import('./export')).exportGuide(positionals[0] ?? '.', values);
  }
  if (command === 'preview') {
    const { values, positionals } = parseArgs({
      args: rest,
      allowPositionals: true,
      options: { out: { type: 'string' }, offline: REPORT_OPTIONS.offline },
    });
    if (positionals.length > 1)
      throw new UserError(`preview takes one guide, and got ${positionals.length}.`);
    return (await import('./preview')).preview(positionals[0] ?? '.', values);
  }
  if (command === 'format') {
    const { values, positionals } = parseArgs({
      args: rest,
      allowPositionals: true,
      options: { check: { type: 'boolean', default: false } },
    });
    if (positionals.length === 0) throw new UserError('format needs a file or a folder.');
    return (await import('./format')).format(positionals, values);
  }
  if (command === 'import') {
    const { values, positionals } = parseArgs({
      args: rest,
      allowPositionals: true,
      options: { into: { type: 'string' }, offline: REPORT_OPTIONS.offline },
    });
    if (positionals.length === 0) throw new UserError('import needs a file, a folder or a package.');
    return (await import('./import')).importResources(positionals, values);
  }
  if (command === 'pack') return (await import('./pack')).pack(rest);
  if (command === 'diff') {
    const { format, offline } = REPORT_OPTIONS;
    const { values, positionals } = parseArgs({
      args: rest,
      allowPositionals: true,
      options: { format, offline, against: { type: 'string' }, 'fail-on': { type: 'string' } },
    });
    if (positionals.length > 1) throw new UserError(`diff takes one guide, and got ${positionals.length}.`);
    return (await import('./diff')).diff(positionals[0] ?? '.', { ...values, failOn: values['fail-on'] });
  }
  if (command === 'init') {
    const { values, positionals } = parseArgs({
      args: rest,
      allowPositionals: true,
      options: { id: { type: 'string' }, canonical: { type: 'string' }, 'fhir-version': { type: 'string' } },
    });
    if (positionals.length > 1) throw new UserError(`init takes one folder, and got ${positionals.length}.`);
    return (await import('./init')).init(positionals[0] ?? '.', {
      ...values,
      fhirVersion: values['fhir-version'],
    });
  }
  if (args.some((arg) => TRANSPORTS.includes(arg))) {
    (await import('../lsp/connection/server')).serve();
    return undefined;
  }
  if (command !== undefined) throw new UserError(`There is no command "${command}". --help lists them.`);
  process.stderr.write(HELP);
  return 2;
}

function print(text: string): number {
  process.stdout.write(text);
  return 0;
}

function fail(error: unknown): number {
  // Node's own errors, from the arguments or the disk, have a code and name their cause.
  const isExpected = error instanceof UserError || (error instanceof Error && 'code' in error);
  const text = error instanceof Error ? (isExpected ? error.message : error.stack) : undefined;
  noteLines(`${PRODUCT.name}: ${text ?? String(error)}`);
  return 2;
}

// A reader such as `head` may leave before the report ends.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') process.exit(fail(error));
});

void run(process.argv.slice(2))
  .catch(fail)
  .then((status) => (process.exitCode = status));
