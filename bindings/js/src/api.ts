/* The package's exports, except for init(), which differs between Node and browsers. */
export { operators, syntaxes } from './about';
export { Constants } from './constants';
export { ArrexpError } from './errors';
export { compile, emit, exp } from './program';
export { compileRules } from './rules';

export type { ErrorKind, ErrorReason } from './errors';
export type { Program } from './program';
export type { RuleErrorHandler, RuleSet } from './rules';
export * from './types';
