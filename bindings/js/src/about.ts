import { NO_HOOKS, withCall } from './call';
import type { Operator, Syntax, SyntaxName } from './types';
import { WORD, ensureLoaded, readCString, readCStrings, wasm } from './wasm';

/** Every syntax that the engine has. */
export function syntaxes(): Syntax[] {
  ensureLoaded();
  const all = [];
  for (let info; (info = wasm.arrexp_syntax_at(all.length));) {
    const [name, extension, noun] = readCStrings(info, 3);
    all.push({ name: name as SyntaxName, extension, noun });
  }
  return all;
}

let names: SyntaxName[] | undefined;

/** @internal */
export function syntaxNumber(name: SyntaxName = 'json'): number {
  names ??= syntaxes().map((syntax) => syntax.name);
  if (names.includes(name)) return names.indexOf(name);
  const known = names.join(', ');
  throw new TypeError(`no syntax is named ${JSON.stringify(name)}; choose from ${known}`);
}

/** A syntax's built-in operators, in the order of the manual. */
export function operators(syntax?: SyntaxName): Operator[] {
  const number = syntaxNumber(syntax);
  return withCall(NO_HOOKS, ({ scratch }) => {
    const out = scratch.reserve(3 * WORD);
    const all: Operator[] = [];
    while (wasm.arrexp_operator_at(number, all.length, out)) {
      const [name, args, summary] = readCStrings(out, 3);
      const group = wasm.arrexp_operator_group(number, all.length);
      all.push({ name, arguments: args, summary, ...group ? { group: readCString(group) } : {} });
    }
    return all;
  });
}
