// What reading a resource's JSON or XML gives. Offsets count in the text.
import type { JsonPath } from '../json-path';
import type { JsonObject } from '../resources';

export type Format = 'json' | 'xml';

export interface TextSpan {
  readonly start: number;
  readonly end: number;
}

export interface FormatFault extends TextSpan {
  readonly message: string;
  /** The faulty part is kept in the JSON, where validation finds it too. */
  readonly isInJson?: boolean;
}

/** A file that is plainly not FHIR has neither JSON nor faults. */
export interface Reading {
  /** Absent where the text does not parse. An instance of a logical model may have no `resourceType`. */
  readonly json?: JsonObject;
  readonly faults: readonly FormatFault[];
}

export interface ReadOptions {
  /** Gets each number as it is written, such as `1.50`, whose digits a JavaScript number loses. */
  readonly onNumber?: (path: JsonPath, digits: string) => void;
  /** Only what names the resource is wanted, so the rest and its faults may be left out. */
  readonly isSummary?: boolean;
}

export function formatOf(fileName: string): Format {
  return /\.xml$/i.test(fileName) ? 'xml' : 'json';
}

/** The reading of a text that does not parse. A conflict marker is a likelier cause than what the parser met. */
export function unparsable(text: string, fault: FormatFault): Reading {
  const marker = /^<{7}(?: .*)?$|^={7}$|^>{7}(?: .*)?$/m.exec(text);
  if (!marker) return { faults: [fault] };
  const message =
    'This file has an unresolved merge conflict. Keep one version, and remove the conflict markers.';
  return { faults: [{ start: marker.index, end: marker.index + marker[0].length, message }] };
}
