// Follows a renamed resource in the configuration.
import { isPair, isScalar, visit, type Scalar } from 'yaml';
import { spellingsOf, type Move } from '../../features/navigation/moves';
import type { ConfigEdit } from '../../guide/config/configuration';
import { parseLeniently } from '../../guide/config/lenient-yaml';

/** These are prose, the guide's own address, another guide's, or the names of files that a rename leaves. */
const LEFT_ALONE = /^(canonical|url|dependencies|pages)\b|(^|\n)(title|name|description|copyright)$/;
/** Where SUSHI looks a bare name or id up. The keys above a value are joined by line breaks. */
const TAKES_A_NAME =
  /^(resources|groups\n.*\nresources|global\n.*|resources\n.*\n(exampleCanonical|profile))$/;

function keysAbove(scalar: Scalar, ancestors: readonly unknown[]): string {
  return ancestors
    .flatMap((node) =>
      isPair(node) && node.key !== scalar && isScalar(node.key) ? [String(node.key.value)] : [],
    )
    .join('\n');
}

function renamed(written: string, keys: string, move: Move): string {
  const { from, to, freed } = move;
  const bare = written.replace(/^(["'])(.*)\1$/, '$2');
  if (TAKES_A_NAME.test(keys) && freed.includes(bare))
    return written.replace(bare, () => (bare === from.id && from.id !== to.id ? to.id : to.name));
  return spellingsOf(move).reduce(
    (text, [pattern, becomes]) => text.replace(pattern, () => becomes),
    written,
  );
}

export function renameInConfiguration(text: string, moves: readonly Move[]): ConfigEdit[] {
  const edits: ConfigEdit[] = [];
  visit(parseLeniently(text).document, {
    Scalar(_, scalar, ancestors) {
      const keys = keysAbove(scalar, ancestors);
      if (!scalar.range || LEFT_ALONE.test(keys)) return;
      const [start, end] = scalar.range;
      const written = text.slice(start, end);
      const changed = moves.reduce((result, move) => renamed(result, keys, move), written);
      if (changed !== written) edits.push({ start, end, text: changed });
    },
  });
  return edits;
}
