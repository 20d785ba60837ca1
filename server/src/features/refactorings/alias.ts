// Gives a URL an alias, and uses that throughout the file.
import { lastPart } from '../../fhir/canonicals';
import { WELL_KNOWN_SYSTEMS } from '../../fhir/well-known-systems';
import type { Model } from '../../project/model';
import type { Project } from '../../project/project';
import type { Cursor } from '../../project/record-queries';
import type { Declaration } from '../../source/declaration';
import type { Place } from '../../source/places';
import { namesIn } from '../../source/rule-names';
import type { Metadata, Rule, Run, Word } from '../../syntax/tree';
import { freeName, placeAlias } from '../common/placement';
import type { Refactoring } from './rows';
import { pathsOf } from './subjects';

const URL_FORM = /^(?:https?:\/\/|urn:)[^\s"\\|]+$/;

/** A name loses its version, which stays after the alias. SUSHI keeps only one `|` there. */
function urlIn(run: Run, word: Word | undefined): Word[] {
  const [text, , more] = word?.text.split('|') ?? [];
  if (!word || more !== undefined || !URL_FORM.test(text) || !run.text.startsWith(text, word.start))
    return [];
  return [{ start: word.start, end: word.start + text.length, text }];
}

/** The URLs that an alias can replace wherever the statement is. One that is a whole value is a string. */
function urlsIn(run: Run, statement: Rule | Metadata): Word[] {
  if (statement.broken) return [];
  if ('keyword' in statement) return statement.keyword === 'Id' ? [] : urlIn(run, statement.name);
  const urls = namesIn(statement).flatMap(([word, role]) => (role === 'instance' ? [] : urlIn(run, word)));
  const value = 'value' in statement ? statement.value : undefined;
  const isUrl = value?.kind === 'string' && URL_FORM.test(value.value);
  return isUrl ? [...urls, { start: value.start, end: value.end, text: value.value }] : urls;
}

function bracketsIn(rule: Rule): Word[] {
  const paths = [...pathsOf(rule), ...(rule.kind === 'caret' ? [rule.caretPath] : [])];
  return paths.flatMap(({ segments }) => segments.flatMap(({ brackets }) => brackets));
}

/** SUSHI counts the entries of each spelling apart, so an extension in brackets changes in all of an item or none. */
function inBrackets(model: Model, declaration: Declaration, url: string): Place[] {
  const { kind, item } = declaration;
  if (kind === 'RuleSet' || !item.runs.some(({ text }) => text.includes(`[${url}]`))) return [];
  const { mentions } = model.recordOf(declaration);
  const slices = mentions.flatMap((mention) => (mention.kind === 'slice' ? [mention] : []));
  const uses = slices.filter(({ word, definition }) => definition?.url === url || word.text === url);
  const isAlone = uses.every(({ word, site, definition }) => definition && word.text === url && !site.insert);
  if (!isAlone || uses.length === 0) return [];
  return item.runs.flatMap((run) =>
    run.rules
      .flatMap(bracketsIn)
      .flatMap(({ start, end, text }) => (text === url ? [{ run, start, end }] : [])),
  );
}

function usesIn(model: Model, declaration: Declaration, url: string): Place[] {
  const { runs, parameters } = declaration.item;
  if (parameters) return [];
  const places = runs
    .filter(({ text }) => text.includes(url))
    .flatMap((run) =>
      [...run.metadata, ...run.rules]
        .flatMap((statement) => urlsIn(run, statement))
        .flatMap(({ start, end, text }) => (text === url ? [{ run, start, end }] : [])),
    );
  return [...places, ...inBrackets(model, declaration, url)];
}

function urlAt({ run, offset }: Cursor): string | undefined {
  const isHere = ({ start, end }: Pick<Word, 'start' | 'end'>): boolean => start <= offset && offset <= end;
  const statement = run.rules.find(isHere) ?? run.metadata.find(isHere);
  if (!statement) return undefined;
  const brackets = 'kind' in statement ? bracketsIn(statement).filter(({ text }) => URL_FORM.test(text)) : [];
  return [...urlsIn(run, statement), ...brackets].find(isHere)?.text;
}

/** With no dot, which SUSHI would take for the end of a segment. */
function nameFor(url: string): string {
  const known = WELL_KNOWN_SYSTEMS.find((system) => system.url === url)?.words[0];
  const last = lastPart(url.replace(/[/#]+$/, '')).replace(/^urn:/, '');
  return `$${known ?? (last.replace(/[^\w-]+/g, '-').replace(/^-|-$/g, '') || 'url')}`;
}

export function extractAlias(project: Project, cursor: Cursor): Refactoring | undefined {
  const url = urlAt(cursor);
  if (url === undefined) return undefined;
  const { model } = project;
  const { declaration, run, offset } = cursor;
  const places = (project.file(declaration.uri)?.declarations ?? []).flatMap((one) =>
    usesIn(model, one, url),
  );
  if (!places.some((place) => place.run === run && place.start <= offset && offset <= place.end))
    return undefined;
  const existing = model
    .declarations('Alias')
    .find(
      (one) =>
        one.item.aliasValue?.text === url &&
        /^\$?[A-Za-z][\w-]*$/.test(one.name) &&
        model.alias(one.name) === one,
    );
  const name = existing?.name ?? freeName(nameFor(url), (one) => model.alias(one) !== undefined);
  const edits = places.map((place) => ({ ...place, text: name }));
  if (existing) return { title: `Use the alias ${name}`, kind: 'rewrite', edits };
  const { edit, where } = placeAlias(project, declaration, name, url);
  return { title: `Extract the alias ${name}${where}`, kind: 'extract', edits: [edit, ...edits] };
}
