// Runs a page's Liquid. It reads no file itself: each include comes from the site map.
/* eslint-disable @typescript-eslint/no-require-imports */
import type * as LiquidJs from 'liquidjs';

export interface LiquidSources {
  readonly data: Readonly<Record<string, unknown>>;
  /** The Liquid that takes the place of `{% include NAME %}`. */
  include(name: string): string;
  markdown(text: string): string;
  /** The text that takes the place of a tag that only the Publisher knows. */
  publisherTag(name: string, written: string): string;
}

const PUBLISHER_TAGS = [
  'fragment',
  'json',
  'class-diagram',
  'uml',
  'multi-map',
  'dataset',
  'sql',
  'sqlToData',
];
const DEEPEST_INCLUDE = 20;
const LIMITS = { parseLimit: 20_000_000, renderLimit: 2000, memoryLimit: 50_000_000 };
const PARAMETER = /([\w-]{1,100})\s*=\s*("[^"]*"|'[^']*'|[\w.-]+)/g;

export const hasLiquid = (text: string): boolean => /\{[{%]/.test(text);

/** Throws where Jekyll would stop, and where the page would take too long. */
export function runLiquid(text: string, sources: LiquidSources): string {
  const { Liquid, Tag } = require('liquidjs') as typeof LiquidJs;
  const engine = new Liquid({
    ...LIMITS,
    templates: {},
    jekyllWhere: true,
    globals: { site: { data: sources.data } },
  });
  let depth = 0;

  class Include extends Tag {
    *render(context: LiquidJs.Context, emitter: LiquidJs.Emitter): Generator<unknown, void, unknown> {
      const [, written, rest] = /^((?:\{\{.*?\}\}|\S)*)(.*)$/s.exec(this.token.args.trim())!;
      if (++depth > DEEPEST_INCLUDE) throw new Error(`${written} includes itself`);
      const name = hasLiquid(written)
        ? yield engine.renderer.renderTemplates(engine.parse(written), context)
        : written;
      const include: Record<string, unknown> = {};
      for (const [, key, value] of rest.matchAll(PARAMETER))
        include[key] = yield engine._evalValue(value, context);
      context.push({ include });
      yield engine.renderer.renderTemplates(engine.parse(sources.include(String(name))), context, emitter);
      context.pop();
      depth--;
    }
  }

  class OfPublisher extends Tag {
    render(): string {
      return sources.publisherTag(this.name, this.token.args.trim());
    }
  }

  for (const name of ['include', 'include_relative', 'lang-fragment']) engine.registerTag(name, Include);
  for (const name of PUBLISHER_TAGS) engine.registerTag(name, OfPublisher);
  // Jekyll's filters take a hash as the list of its values.
  for (const name of ['where', 'where_exp']) {
    const filter = engine.filters[name] as (this: unknown, ...given: unknown[]) => unknown;
    engine.registerFilter(name, function (list: unknown, ...rest: unknown[]) {
      return filter.call(this, typeof list === 'object' && list ? Object.values(list) : list, ...rest);
    });
  }
  engine.registerFilter('markdownify', (value: unknown) => sources.markdown(String(value ?? '')));
  const plain = text
    .replace(/\{%-?\s*highlight\s+(\w*)[^%]*%\}/g, '\n```$1')
    .replace(/\{%-?\s*endhighlight\s*-?%\}/g, '```\n');
  return engine.parseAndRenderSync(plain) as string;
}
