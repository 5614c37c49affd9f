// A TypeScript user of release 1.1.0's npm package, who names every type that it exports.
import {
  ArrexpError, Constants, compile, compileRules, emit, exp, init, operators, syntaxes,
} from 'arrexp';
import type {
  ErrorKind, ErrorReason, Expression, HostCall, HostFunction, JsonText, Operator, Options, Place,
  Program, RuleErrorHandler, RuleSet, Syntax, SyntaxName, TraceEvent, Value, Variable, Warning,
} from 'arrexp';

const call: HostCall = (n: number) => 2 * n;
const twice: HostFunction = { call, minArgs: 1, maxArgs: 1, types: 'n', pure: true };
const syntax: SyntaxName = 'jsonlogic';
const where = ({ pointer, line, column, offset, inData, rule }: Place) =>
  [pointer, line, column, offset, inData, rule];
const options: Options = {
  syntax, lenient: true, check: true, deferErrors: true, denyWarnings: true, maxSteps: 1,
  maxMemory: 1, constants: new Constants({ rate: 2 }), functions: { call, twice }, clock: null,
  print: (text: string) => text,
  trace: ({ kind, depth, line, column, label, text }: TraceEvent) =>
    [kind, depth, line, column, label, text],
  warn: (warning: Warning) => [warning.message, where(warning)],
};
const expression: Expression = ['twice', 1n];
const program: Program = compile(expression, options);
const rules: RuleSet = compileRules({ expression }, options);
const record: JsonText = new Uint8Array();
const onError: RuleErrorHandler = (error: ArrexpError): [ErrorKind, ErrorReason, unknown] =>
  [error.kind, error.reason, where(error)];

export const values: Value[] = [exp(expression, {}, options), program.evaluate()];
export const texts: string[] = [program.evaluateJson(record), ...emit(expression, options)];
export const all: (Value | ArrexpError)[] =
  [...program.evaluateAll({}), ...program.evaluateAllJson('{}')];
export const byRule: Record<string, Value> = rules.evaluate({}, onError);
export const matches: string[] = rules.matches({}, onError);
export const variables: readonly Variable[] = [...program.variables, ...rules.variables];
export const listings: [Syntax[], Operator[]] = [syntaxes(), operators(syntax)];
export const ready: Promise<void> = init(new Uint8Array());
