import { parse, type ParseError } from 'jsonc-parser';

/** As `JSON.parse`, whose own message counts characters, and differs between versions of Node. */
export function parseStrictJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const [first] = errorsIn(text, false);
    if (!first) throw error;
    const line = text.slice(0, first.offset).split(/\r\n?|\n/).length;
    const isLax = errorsIn(text, true).length === 0;
    const cause = isLax ? ', since JSON allows no comment, and no comma before a closing bracket' : '';
    throw new Error(`it is not valid JSON at line ${line}${cause}.`, { cause: error });
  }
}

function errorsIn(text: string, isLax: boolean): ParseError[] {
  const errors: ParseError[] = [];
  parse(text, errors, { disallowComments: !isLax, allowTrailingComma: isLax });
  return errors;
}
