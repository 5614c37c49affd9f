/* Warnings and hints about mistakes that only a JavaScript caller can make. */
import { operators } from './about';
import { ArrexpError } from './errors';
import type { Expression, Options, SyntaxName, Warning } from './types';

/** The options that decide what becomes of a warning. */
export type Listener = Pick<Options, 'warn' | 'denyWarnings'>;

/** These mistakes give a wrong answer with no other sign, so the console is the fallback. */
function warn({ warn, denyWarnings }: Listener, message: string, rule?: string): void {
  const place = rule === undefined ? {} : { rule };
  if (denyWarnings === 'all') throw Object.assign(new ArrexpError('build', message), place);
  const warning: Warning = { message, pointer: '', inData: false, ...place };
  const where = rule === undefined ? '' : `rule ${JSON.stringify(rule)}: `;
  if (warn) warn(warning);
  else console.warn(`arrexp: ${where}warning: ${message}`);
}

function hasOperator(syntax: SyntaxName, name: string, options: Options): boolean {
  return Object.keys(options.functions ?? {}).includes(name) ||
    operators(syntax).some((operator) => operator.name === name);
}

function isJsonLogic(text: string, options: Options): boolean {
  const name = /^[\s[]*\{\s*"([^"]*)"\s*:/.exec(text)?.[1];
  return name !== undefined && (hasOperator('jsonlogic', name, options) || text.includes('"var"'));
}

/** Whether text starts as a call does, even a misspelled one, or is a wildcard in quotes. */
function isArrayExpression(text: string, options: Options): boolean {
  const name = /^\s*\[\s*"([^"]*)"\s*[,\]]/.exec(text)?.[1];
  if (name === undefined) return /^\s*"\$[\p{L}_][^\s"]*"\s*$/u.test(text);
  return hasOperator('json', name, options) || /"\$[\p{L}_]/u.test(text);
}

/** Without the option `syntax`, a string is a constant, however much it looks like a source. */
export function warnOfText(expression: Expression, options: Options, rule?: string): void {
  if (typeof expression !== 'string' || options.syntax) return;
  // As a rule, the text "false" would match every record.
  const isFalsyRule = rule !== undefined && /^\s*(false|null|0)\s*$/.test(expression);
  const syntax = isFalsyRule || isArrayExpression(expression, options) ? 'json'
    : isJsonLogic(expression, options) && 'jsonlogic';
  if (!syntax) return;
  warn(options, 'this string is plain text, and is always truthy; to compile it as ' +
    `${syntax === 'json' ? 'JSON text' : 'JSONLogic'}, set the option syntax: '${syntax}'; ` +
    "to keep the text, write ['literal', text]", rule);
}

export function warnOfFormulas(count: number, listener: Listener): void {
  warn(listener, `this source has ${count} formulas, but only the first is evaluated; to get ` +
    'each result, call evaluateAll() or evaluateAllJson(); to require them all, write AND(a, b)');
}

/** Adds a hint to the error of a JSONLogic rule that was compiled as an array expression. */
export function hintAtJsonLogic(error: ArrexpError, text: string, options: Options): void {
  if ((options.syntax ?? 'json') === 'json' && isJsonLogic(text, options)) {
    error.message += "; if this is a JSONLogic rule, set the option syntax: 'jsonlogic'";
  }
}
