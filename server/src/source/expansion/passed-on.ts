// An argument loses its escapes when it is filled in, so one that is passed on to a second rule set is split at its commas.
import type { InsertRule } from '../../syntax/tree';
import { templatePlace, type Site } from '../places';
import type { Reporter } from '../reporter';

/** Whether that is what is wrong with this inserted `insert`. If so, it says so. */
export function reportPassedOn(reporter: Reporter, rule: InsertRule, site: Site): boolean {
  const { run, instantiation, insert } = site;
  if (!instantiation || !insert) return false;
  const origin = instantiation.origin(rule);
  const passed =
    origin.kind === 'mixed' ? origin.indexes.map((index) => insert.rule.arguments[index].text) : [];
  const [mark] = /[,)]/.exec(passed.join('')) ?? [];
  const { start } = templatePlace(site, rule);
  const written = run.rules.find((one) => one.start === start);
  if (!mark || written?.kind !== 'insert') return false;
  const bare = written.arguments.filter(
    ({ text, start }) => text.includes('{') && !run.text.startsWith('[[', start - 2),
  );
  if (bare.length === 0) return false;
  const edits = bare.map(({ start, end }) => ({
    run,
    start,
    end,
    text: `[[${run.text.slice(start, end)}]]`,
  }));
  const [outer, inner] = [insert.rule, rule].map(({ ruleSet }) => ruleSet?.text);
  const message = `${outer} passes an argument that contains "${mark}" on to ${inner}, where the "${mark}" ends the argument. In ${outer}, write ${edits[0].text}.`;
  const repairs = [{ title: `Put the argument in [[ ]], in ${outer}`, edits }];
  reporter.report('invalid-arguments', site, rule, message, { repairs });
  return true;
}
