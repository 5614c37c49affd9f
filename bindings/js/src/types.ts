/** What an expression can give. An integer from 2^53 to 2^64 in magnitude is a bigint. */
export type Value = null | boolean | number | bigint | string | Value[] | { [key: string]: Value };

/** An array expression as a JavaScript value or, with the option `syntax`, source text. */
export type Expression = null | boolean | number | bigint | string | object;

/** JSON text, as a string or in UTF-8. */
export type JsonText = string | Uint8Array;

/** A name that `syntaxes()` lists. */
export type SyntaxName = 'json' | 'dala' | 'elise' | 'jsonlogic';

export interface Syntax {
  name: SyntaxName;
  /** The extension of its files, without the dot. */
  extension: string;
  /** What a text in this syntax is called, such as "a Dala formula". */
  noun: string;
}

export interface Operator {
  name: string;
  /** Such as "text width [fill]". */
  arguments: string;
  summary: string;
  group?: string;
}

/** A place in the data that a program reads. */
export interface Variable {
  /** The keys joined by dots; "." for the whole record. */
  readonly path: string;
  readonly keys: readonly string[];
}

/** Where an error or a warning is. Only what was given as text has lines and columns. */
export interface Place {
  /** JSON Pointer to the sub-expression; "" for the whole. */
  pointer: string;
  /** From 1. */
  line?: number;
  /** From 1, in code points. */
  column?: number;
  /** An index into the string, or into the bytes, that was given. */
  offset?: number;
  /** The line, column and offset are in the data's text, not the expression's. */
  inData: boolean;
  /** In a rule set, the rule's name. */
  rule?: string;
}

/** Something that is valid but probably a mistake. */
export interface Warning extends Place {
  message: string;
}

export interface TraceEvent {
  /** A sub-expression starts, ends with a value, ends with an error, or was not needed. */
  kind: 'enter' | 'value' | 'error' | 'skip';
  /** 0 for the whole expression. */
  depth: number;
  line: number;
  column: number;
  /** The operator or wildcard as it was written; "" for a constant. */
  label: string;
  /** The value (shortened), a skipped constant, the error's message, or "". */
  text: string;
}

/** A custom function. An exception that it throws becomes a runtime error of the expression. */
export type HostCall = (...args: any[]) => unknown;

export interface HostFunction {
  call: HostCall;
  /** 0 by default. */
  minArgs?: number;
  /** Unlimited by default. */
  maxArgs?: number;
  /**
   * One letter for each argument, checked before the call: b boolean, n number, s string, a array,
   * o object, x anything. Those after a "*" repeat.
   */
  types?: string;
  /** Its arguments alone decide its result, so it may be called while compiling. */
  pure?: boolean;
}

export interface Options {
  /** With this, an expression that is a string is source text in that syntax. */
  syntax?: SyntaxName;
  /** Coerce as JavaScript does, in place of an error. Dala and Elise ignore it. */
  lenient?: boolean;
  /** A literal argument that must fail is a build error. */
  check?: boolean;
  /** A Dala formula that does not build fails only when it is evaluated. */
  deferErrors?: boolean;
  /** A basic warning about the expression is a build error. With 'all', every one is. */
  denyWarnings?: boolean | 'all';
  /** For one evaluation; 100 million by default. */
  maxSteps?: number;
  /** Bytes of values in one evaluation, and in a copy of its result; 256 MiB by default. */
  maxMemory?: number;
  /** Values that `$name` reads ahead of the data: an object of them, or a `Constants`. */
  constants?: object;
  /** Operators of your own. Each hides a built-in operator of the same name. */
  functions?: { [name: string]: HostCall | HostFunction };
  /** The time for `now`, in milliseconds: `Date.now` by default. With null, there is none. */
  clock?: (() => number) | null;
  /** Where `print` and `println` write. Without it they do not build. */
  print?: (text: string) => void;
  /** Called for each event of an evaluation. A traced program is not optimised. */
  trace?: (event: TraceEvent) => void;
  /** Without it, only the warnings about this package's own calls go to the console. */
  warn?: (warning: Warning) => void;
}
