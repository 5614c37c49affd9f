import type { JsonText, Place } from './types';
import { Address, WORD, bytes, readCString, wasm, word } from './wasm';

/* In the order of arrexp_error_kind, from 1, and of arrexp_cause. */
const KINDS = ['parse', 'build', 'data', 'runtime', 'limit', 'memory'] as const;
const REASONS = ['other', 'cut-short', 'extra-text', 'missing', 'max-steps', 'max-memory'] as const;

/** The fields of arrexp_error. */
enum Field { Kind, Cause, Message, Pointer, Line, Column, Offset, InData, Rule }

export type ErrorKind = typeof KINDS[number];
export type ErrorReason = typeof REASONS[number];

/** An error in an expression or its data. Misusing the package throws a TypeError instead. */
export class ArrexpError extends Error implements Place {
  override name = 'ArrexpError';
  kind: ErrorKind;
  /** Identifies the failures that a caller may want to handle specially. */
  reason: ErrorReason = 'other';
  pointer = '';
  inData = false;
  declare line?: number;
  declare column?: number;
  declare offset?: number;
  declare rule?: string;
  /** The exception of a custom function, if that caused the error. */
  declare cause?: unknown;

  /** @internal */
  constructor(kind: ErrorKind, message: string) {
    super(message);
    this.kind = kind;
  }
}

/**
 * @internal The texts that an error's place may refer to. An expression that was given as a value
 * has none.
 */
export interface Sources {
  texts: readonly (string | undefined)[];
  ruleNames: readonly string[];
}

/** Converts an offset in a string's UTF-8 bytes to an index in the string. */
function indexAt(text: string, offset: number): number {
  let index = 0;
  while (offset > 0 && index < text.length) {
    const code = text.codePointAt(index) ?? 0;
    offset -= code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    index += code < 0x10000 ? 1 : 2;
  }
  return index;
}

/** @internal */
export function readPlace(error: Address, sources: Sources, data?: JsonText): Place {
  const inData = bytes()[error + Field.InData * WORD] !== 0;
  const place: Place = { pointer: readCString(word(error, Field.Pointer)), inData };
  const rule = word(error, Field.Rule);
  if (rule) place.rule = sources.ruleNames[rule - 1];
  const text = inData ? data : sources.texts[Math.max(rule - 1, 0)];
  if (text !== undefined && word(error, Field.Line)) {
    const offset = word(error, Field.Offset);
    place.line = word(error, Field.Line);
    place.column = word(error, Field.Column);
    place.offset = typeof text === 'string' ? indexAt(text, offset) : offset;
  }
  return place;
}

/** @internal */
export function readMessage(error: Address): string {
  return readCString(word(error, Field.Message));
}

/** @internal */
export function lastError(sources: Sources, data?: JsonText): ArrexpError {
  const last = wasm.arrexp_last_error();
  const error = new ArrexpError(KINDS[word(last, Field.Kind) - 1], readMessage(last));
  error.reason = REASONS[word(last, Field.Cause)] ?? 'other';
  return Object.assign(error, readPlace(last, sources, data));
}

/** @internal Thrown for a value that the engine cannot take. `blame` adds where it came from. */
export class Unfit extends Error {
  constructor(what: string, readonly isLimit = false) {
    super(what);
  }
}

/** @internal */
export function blame(thrown: unknown, kind: ErrorKind, subject: string): unknown {
  if (!(thrown instanceof Unfit)) return thrown;
  return new ArrexpError(thrown.isLimit ? 'limit' : kind, `${subject} holds ${thrown.message}`);
}
