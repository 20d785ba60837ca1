// Messages in which a value is named as its author would write it.
import type { Origin } from '../../fhir/facts';
import type { Json } from '../../fhir/resources';
import { quote } from '../../wording/phrases';
import type { Finding } from './finding';
import { Node } from './node';

export type Text = Finding['message'];

/** A template whose nodes become their paths. It keeps the paths alone, since findings outlive the nodes. */
export function say(
  pieces: TemplateStringsArray,
  ...parts: readonly (Node | Text | string | number)[]
): Text {
  const kept = parts.map((part) => (part instanceof Node ? part.path : part));
  return (words) =>
    kept.reduce<string>((text, part, at) => {
      const said =
        typeof part === 'function' ? part(words) : typeof part === 'object' ? words.path(part) : part;
      return text + said + pieces[at + 1];
    }, pieces[0]);
}

export function definedBy({ owner }: Origin): string {
  return owner.name ?? owner.id ?? owner.url ?? 'its profile';
}

/** A value as it would be written in FSH, as far as FSH has a form for it. */
export function shown(value: Json | undefined, type?: string): string {
  if (typeof value === 'string')
    return type === 'code' && /^\S{1,200}$/.test(value) ? `#${value}` : quote(value);
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) return value.map((one) => shown(one)).join(' and ');
  const { coding, system = '', code, display, ...others } = value;
  if (coding !== undefined) return shown(coding);
  if (typeof code === 'string' && Object.keys(others).length === 0)
    return `${String(system)}#${code}${display === undefined ? '' : ` ${shown(display)}`}`;
  const text = JSON.stringify(value);
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}
