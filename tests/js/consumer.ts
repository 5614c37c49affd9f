// A user's program, which must pass the type checker. Each line marked as an error must fail it.
import { ArrexpError, Constants, compile, compileRules, exp, init } from 'arrexp';
import type { Options, Program, Value, Warning } from 'arrexp';

const options: Options = {
  constants: new Constants({ rate: 2 }),
  functions: { twice: (n: number) => 2 * n, now: { call: Date.now, maxArgs: 0 } },
  denyWarnings: 'all',
  warn: (warning: Warning) => warning.line,
};
const program: Program = compile(['twice', '$n'], options);
export const value: Value = program.evaluate({ n: 1n });
export const names: string[] = compileRules({ a: 'TRUE' }, { syntax: 'dala' }).matches({});
export const place = (error: unknown) => error instanceof ArrexpError && error.pointer;
export const ready: Promise<void> = init(new Uint8Array());

// @ts-expect-error
exp(1, {}, { maxstep: 1 });
// @ts-expect-error
compile(1, { denyWarnings: 'some' });
// @ts-expect-error
compile('1', { syntax: 'lisp' });
// @ts-expect-error
export const text: string = exp('a');
