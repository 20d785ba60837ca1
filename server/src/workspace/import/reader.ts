// Reads each input file as a resource of one FHIR release, or says at which line that fails and why.
import { TextDocument } from 'vscode-languageserver-textdocument';
import type { SourceResource } from '../../decompiler/decompile';
import { Shapes } from '../../decompiler/shape';
import { RELEASES } from '../../fhir/canonicals';
import { locatorOf } from '../../fhir/formats/positions';
import { readResource } from '../../fhir/formats/read';
import type { Format, FormatFault } from '../../fhir/formats/reading';
import type { JsonPath } from '../../fhir/json-path';
import type { DefinitionPackage, Release } from '../../fhir/library';
import type { Json } from '../../fhir/resources';
import { releaseOfVersion } from '../../guide/config/fhir-version';
import type { Host } from '../host';
import { CORE_PACKAGES } from '../packages/catalog';
import type { InputFile } from './inputs';

export interface Rejection {
  /** Counts from 1. */
  readonly line?: number;
  readonly message: string;
}

/** Only such a number can lose digits in parsing, and finding the digits takes a second, slower pass. */
const MAY_LOSE_DIGITS = /\d(?:\.\d+|[eE][+-]?\d+|\d{15})\s*[,}\]]/;
/** A path in FSH may have 256 segments, and no real resource has half as many levels. */
const DEEPEST = 200;
const NOT_FHIR = 'This is not a FHIR resource';

const formatOf = (text: string): Format => (/^\s*</.test(text) ? 'xml' : 'json');
const nameOf = (release: string): string =>
  release === 'r3' ? 'STU3' : release === 'r2' ? 'DSTU2' : release.toUpperCase();

function lineAt(text: string, offset: number): number {
  return TextDocument.create('', '', 0, text).positionAt(offset).line + 1;
}

function isDeeperThan(levels: number, json: Json | undefined): boolean {
  if (typeof json !== 'object' || json === null) return false;
  return levels === 0 || Object.values(json).some((value) => isDeeperThan(levels - 1, value));
}

export function isRejection(read: SourceResource | Rejection): read is Rejection {
  return 'message' in read;
}

export class ResourceReader {
  private readonly cores = new Map<Release, DefinitionPackage>();
  private readonly coreShapes = new Map<Release, Shapes>();
  private readonly parsedJson = new Map<InputFile, SourceResource | Rejection>();

  constructor(private readonly host: Host) {}

  /** The resource as far as its syntax goes. */
  async parse(file: InputFile, release: Release): Promise<SourceResource | Rejection> {
    const { text, label, fault } = file;
    if (text === undefined) return { message: fault ?? '' };
    const known = this.parsedJson.get(file);
    if (known) return known;
    const format = formatOf(text);
    const digits = new Map<string, string>();
    const onNumber = (path: JsonPath, written: string): void => void digits.set(path.join('/'), written);
    const options = format === 'xml' || MAY_LOSE_DIGITS.test(text) ? { onNumber } : {};
    const { json, faults } = readResource(text, format, await this.coreOf(release), options);
    if (isDeeperThan(DEEPEST, json)) return { message: `This is nested more than ${DEEPEST} levels deep.` };
    // A fault that is kept in the JSON is found again by its shape, which can also tell another FHIR version.
    const first = faults.find(({ isInJson }) => !isInJson) ?? (json ? undefined : faults[0]);
    const cause =
      format === 'xml'
        ? 'its root element is no resource in the namespace http://hl7.org/fhir'
        : 'it has no "resourceType"';
    const { start, message }: Pick<FormatFault, 'start' | 'message'> = first ?? {
      start: text.search(/\S/),
      message: `${NOT_FHIR}: ${cause}.`,
    };
    const read =
      first || typeof json?.resourceType !== 'string'
        ? { line: lineAt(text, start), message }
        : {
            json,
            label,
            digitsAt: digits.size > 0 ? (path: JsonPath) => digits.get(path.join('/')) : undefined,
          };
    if (format === 'json') this.parsedJson.set(file, read);
    return read;
  }

  /** `shapes` knows the types of the guide and its packages. */
  async read(file: InputFile, release: Release, shapes: Shapes): Promise<SourceResource | Rejection> {
    const source = await this.parse(file, release);
    if (isRejection(source)) return source;
    const rejection = (path: JsonPath, message: string): Rejection => {
      const text = file.text ?? '';
      const spot = locatorOf(text, formatOf(text)).keyAt(path.slice(0, -1), String(path.at(-1)));
      return { line: lineAt(text, spot.span.start), message };
    };
    const { resourceType, fhirVersion } = source.json;
    const stated =
      resourceType === 'StructureDefinition' && typeof fhirVersion === 'string'
        ? releaseOfVersion(fhirVersion)
        : undefined;
    // R4B changed few resources, and its guides often hold profiles that are meant for R4.
    const isNear = (stated === 'r6' ? 'r5' : stated?.replace('b', '')) === release.replace('b', '');
    if (stated && !isNear)
      return rejection(
        ['fhirVersion'],
        `This is a definition for FHIR ${String(fhirVersion)} (${nameOf(stated)}), and the FSH is for ${nameOf(release)}.`,
      );
    const fault = shapes.faultIn(source.json);
    if (!fault) return source;
    for (const other of RELEASES) {
      if (other === release || !(await this.fits(file, other))) continue;
      return rejection(
        fault.path,
        `This resource is of FHIR ${nameOf(other)}, and the FSH is for ${nameOf(release)}. In ${nameOf(release)}: ${fault.message}`,
      );
    }
    return rejection(fault.path, `This is not a resource of FHIR ${nameOf(release)}. ${fault.message}`);
  }

  /** The release that the most files fit. Of those that are as good, the oldest. */
  async likelyRelease(files: readonly InputFile[]): Promise<Release> {
    let best = { release: RELEASES[0], count: -1 };
    for (const release of RELEASES) {
      let count = 0;
      for (const file of files) if (await this.fits(file, release)) count++;
      if (count > best.count) best = { release, count };
      if (count === files.length) break;
    }
    return best.release;
  }

  private async fits(file: InputFile, release: Release): Promise<boolean> {
    const source = await this.parse(file, release);
    const shapes = this.coreShapes.get(release) ?? Shapes.ofCore(release, await this.coreOf(release));
    this.coreShapes.set(release, shapes);
    return !isRejection(source) && !shapes.faultIn(source.json);
  }

  private async coreOf(release: Release): Promise<DefinitionPackage> {
    const { builtIn } = this.host.packages;
    if (!this.cores.has(release)) await builtIn.load(CORE_PACKAGES[release]);
    const core = this.cores.get(release) ?? builtIn.core(release).as('core');
    this.cores.set(release, core);
    return core;
  }
}
