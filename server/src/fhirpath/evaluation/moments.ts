// Dates and times, which are as precise as they are written.
import { malformed, requiredText, SystemValue, typeOf, type Item } from './values';

const DATE_TIME =
  /^(\d{4})(?:-(\d\d)(?:-(\d\d))?)?(?:T(?:(\d\d)(?::(\d\d)(?::(\d\d(?:\.\d+)?))?)?(Z|[+-]\d\d:\d\d)?)?)?$/;
const TIME = /^()()()(\d\d)(?::(\d\d)(?::(\d\d(?:\.\d+)?))?)?$/;
const HOUR = 3_600_000;
const WIDEST_ZONE = 14 * HOUR;
/** Where a year, a month and so on end in the text of a dateTime, by FHIRPath's count of digits. */
const TEXT_LENGTHS: Readonly<Record<number, number>> = { 4: 4, 6: 7, 8: 10, 10: 13, 12: 16, 14: 19, 17: 23 };

interface Moment {
  /** From the year down to the second, as far as they are written. A time's date is all zeros. */
  readonly parts: readonly number[];
  readonly zone?: string;
}

function momentOf(item: Item): Moment {
  const found = (typeOf(item) === 'time' ? TIME : DATE_TIME).exec(requiredText(item));
  if (!found) throw malformed(item);
  const written = found.slice(1, 7).filter((part) => part !== undefined);
  return { parts: written.map(Number), zone: found[7] };
}

function millisecondsOf({ parts, zone = 'Z' }: Moment): number {
  const [year, month = 1, day = 1, hour = 0, minute = 0, second = 0] = parts;
  const minutes = zone === 'Z' ? 0 : Number(zone.slice(1, 3)) * 60 + Number(zone.slice(4));
  const shift = zone.startsWith('-') ? minutes : -minutes;
  return (
    new Date(0).setUTCFullYear(year, month - 1, day) + (hour * 60 + minute + shift) * 60_000 + second * 1000
  );
}

function partsInUtc(moment: Moment): readonly number[] {
  const { parts, zone = 'Z' } = moment;
  if (zone === 'Z') return parts;
  const date = new Date(millisecondsOf({ parts: parts.slice(0, 5), zone }));
  const day = [date.getUTCFullYear(), date.getUTCMonth() + 1, date.getUTCDate()];
  return [...day, date.getUTCHours(), date.getUTCMinutes(), parts[5]].slice(0, parts.length);
}

/** The same for all moments that are equal. */
export function momentKey(item: Item): string {
  return partsInUtc(momentOf(item)).join();
}

/** Negative where the left is earlier. Undefined where they agree as far as the less precise one goes. */
export function compareMoments(left: Item, right: Item): number | undefined {
  const [a, b] = [partsInUtc(momentOf(left)), partsInUtc(momentOf(right))];
  for (let at = 0; at < Math.min(a.length, b.length); at++) if (a[at] !== b[at]) return a[at] - b[at];
  return a.length === b.length ? 0 : undefined;
}

export function areEqualMoments(left: Item, right: Item): boolean | undefined {
  const [a, b] = [momentOf(left), momentOf(right)];
  if (!a.zone === !b.zone) {
    const order = compareMoments(left, right);
    return order === undefined ? undefined : order === 0;
  }
  // The one without a time zone could be in any.
  const [zoned, { parts }] = a.zone ? [a, b] : [b, a];
  const next = [...parts.slice(0, -1), parts[parts.length - 1] + 1];
  const at = millisecondsOf(zoned);
  const couldBeSame =
    at >= millisecondsOf({ parts }) - WIDEST_ZONE && at <= millisecondsOf({ parts: next }) + WIDEST_ZONE;
  return couldBeSame ? undefined : false;
}

export function digitsOfMoment(item: Item): number {
  return requiredText(item).replace(/(?<=T.*)[Z+-].*|\D/g, '').length;
}

/** The earliest or latest moment that the item could mean. Undefined for a count of digits that no moment has. */
export function boundaryOfMoment(item: Item, isHigh: boolean, wanted?: number): SystemValue | undefined {
  const type = typeOf(item);
  const digits = type === 'time' ? 8 + (wanted ?? 9) : (wanted ?? (type === 'date' ? 8 : 17));
  if (!(digits in TEXT_LENGTHS)) return undefined;
  const { parts, zone = isHigh ? '-12:00' : '+14:00' } = momentOf(item);
  const [year, month = isHigh ? 12 : 1] = parts;
  const lastDay = new Date(millisecondsOf({ parts: [year, month + 1, 0] })).getUTCDate();
  const [, , day = isHigh ? lastDay : 1, ...clock] = parts;
  const [hour, minute, second] = [23, 59, 59].map((most, at) => Math.floor(clock[at] ?? (isHigh ? most : 0)));
  const fraction = (/\.(\d+)/.exec(requiredText(item))?.[1] ?? '').padEnd(3, isHigh ? '9' : '0');
  const two = (part: number): string => String(part).padStart(2, '0');
  const date = `${String(year).padStart(4, '0')}-${two(month)}-${two(day)}`;
  const text = `${date}T${two(hour)}:${two(minute)}:${two(second)}.${fraction}`.slice(
    0,
    TEXT_LENGTHS[digits],
  );
  if (type === 'time') return new SystemValue('time', text.slice(date.length + 1));
  return new SystemValue('dateTime', digits > 8 ? text + zone : text);
}
