/*
 * One call into the module, and the callbacks out of it.
 *
 * A callback may use the package again, so calls nest, and each level has its own context and
 * memory. The innermost call tells a callback whose program it is serving.
 */
import { ArrexpError, Sources, Unfit, lastError, readMessage, readPlace } from './errors';
import { shallow } from './json';
import { Scratch, allocate } from './scratch';
import type { HostCall, JsonText, Options, Value } from './types';
import { VALUE_SIZE, readValue, readValues, roomAfter, writeOversized, writeValue } from './values';
import { Address, WORD, ensureLoaded, readCString, readText, resetStack, wasm, word } from './wasm';

/** The part of a program that stays in JavaScript. */
export interface Hooks extends Sources, Pick<Options, 'print' | 'trace' | 'warn' | 'clock'> {
  functions: readonly HostCall[];
  maxMemory: number;
}

export const DEFAULT_MEMORY = 256 << 20;
export const NO_HOOKS: Hooks =
  { texts: [], ruleNames: [], functions: [], maxMemory: DEFAULT_MEMORY };

const DEEPEST_CALL = 16;
/** However low the memory limit, the library lets a result have 65,536 values. */
const LEAST_ROOM = 4 << 20;
const TRACE_KINDS = ['enter', 'value', 'error', 'skip'] as const;

/** The fields of arrexp_trace_event. */
enum Event { Kind, Depth, Line, Column, Label, Text }

function newContext(): Address {
  const context = wasm.arrexp_context_new();
  if (!context) throw lastError(NO_HOOKS);
  return context;
}

/** How many bytes may be copied out of the module, as results or as one function's arguments. */
function roomFor(hooks: Hooks): number {
  return Math.max(hooks.maxMemory, LEAST_ROOM);
}

export class Call {
  context = newContext();
  readonly scratch = new Scratch();
  /** Holds the last custom function's result, until the library has copied it. */
  readonly reply = new Scratch();
  /** Space for the arrexp_value and the size_t that the library returns. */
  readonly result = allocate(VALUE_SIZE);
  readonly size = allocate(WORD);
  hooks = NO_HOOKS;
  /** The bytes that are left for results. All the formulas or rules of a call share them. */
  room = 0;
  data: JsonText | undefined = undefined;
  /** What the last custom function threw. The expression may still catch it with `try`. */
  failure: { thrown: unknown, message: string } | undefined = undefined;
  /** What another callback threw, to be thrown again once the module has returned. */
  pending: { thrown: unknown } | undefined = undefined;
  /** True if an exception, such as a stack overflow, unwound through the module. */
  interrupted = false;

  error(): ArrexpError {
    const error = lastError(this.hooks, this.data);
    if (this.failure && error.message.includes(this.failure.message)) {
      error.cause = this.failure.thrown;
    }
    return error;
  }

  /** Returns an address from the library, or throws the library's error if it is NULL. */
  checked(address: Address): Address {
    if (!address) throw this.error();
    return address;
  }

  resultValue(): Value | ArrexpError {
    return this.refusal(roomAfter(this.result, 1, this.room)) ?? readValue(this.result);
  }

  resultJson(): string | ArrexpError {
    const text = wasm.arrexp_to_json(this.context, this.result, this.size);
    if (!text) return this.error();
    return this.refusal(this.room - word(this.size)) ?? readText(text, word(this.size));
  }

  recover(): void {
    if (depth === 0) resetStack();
    const old = this.context;
    this.context = newContext();
    this.interrupted = false;
    this.scratch.reset();
    wasm.arrexp_context_free(old);
  }

  /** Notes the room that a result would leave, or returns an error if it does not fit. */
  private refusal(room: number): ArrexpError | undefined {
    if (room >= 0) {
      this.room = room;
      return undefined;
    }
    const error = new ArrexpError('limit',
      `the result passes the memory limit of ${this.hooks.maxMemory} bytes when it is copied`);
    error.reason = 'max-memory';
    return error;
  }
}

const calls: Call[] = [];
let depth = 0;

function enter(hooks: Hooks): Call {
  if (depth === calls.length) {
    if (depth === DEEPEST_CALL) {
      throw new ArrexpError('limit', `calls of arrexp pass the nesting limit of ${depth} levels`);
    }
    ensureLoaded();
    calls.push(new Call());
  }
  const call = calls[depth];
  if (call.interrupted) call.recover();
  call.hooks = hooks;
  call.room = roomFor(hooks);
  depth++;
  return call;
}

/** Runs `work` in a call of its own. The call's scratch memory lasts until `work` returns. */
export function withCall<T>(hooks: Hooks, work: (call: Call) => T): T {
  const call = enter(hooks);
  try {
    const result = work(call);
    if (call.pending) throw call.pending.thrown;
    return result;
  } catch (thrown) {
    call.interrupted = !(thrown instanceof ArrexpError);
    throw call.pending ? call.pending.thrown : thrown;
  } finally {
    depth--;
    call.hooks = NO_HOOKS;
    call.data = call.failure = call.pending = undefined;
    call.scratch.copies = call.reply.copies = undefined; // they refer to the caller's data
    if (!call.interrupted) call.scratch.reset();
  }
}

export function isRunning(hooks: Hooks): boolean {
  return calls.some((call) => call.hooks === hooks);
}

/** Runs a callback. An exception must not unwind through the module, so the first is saved. */
function notify<T>(failed: T, callback: (call: Call) => T): T {
  const call = calls[depth - 1];
  if (call.pending) return failed;
  try {
    return callback(call);
  } catch (thrown) {
    call.pending = { thrown };
    return failed;
  }
}

/** The message of a custom function's exception, made safe for a C string. */
function messageOf(thrown: unknown): string {
  let message;
  try {
    message = String(thrown instanceof Error ? thrown.message : thrown);
  } catch {
    message = 'it threw a value that has no text';
  }
  const whole = thrown instanceof Unfit ? `its result holds ${message}` : message;
  return whole.replace(/[\p{Control}\p{Surrogate}]/gu, ' ');
}

export const hostImports = {
  call(out: Address, _context: Address, args: Address, count: number, index: number): void {
    const call = calls[depth - 1];
    call.failure = undefined;
    call.reply.reset();
    if (roomAfter(args, count, roomFor(call.hooks)) < 0) return writeOversized(out);
    try {
      const result = call.hooks.functions[index](...readValues(args, count));
      writeValue(call.reply, out, shallow(result));
    } catch (thrown) {
      const message = messageOf(thrown);
      // The library may shorten the message, so only its start identifies it.
      if (!(thrown instanceof Unfit)) call.failure = { thrown, message: message.slice(0, 32) };
      wasm.arrexp_fail(out, call.reply.addCString(message));
    }
  },

  print: (text: Address, length: number): boolean => notify(false, ({ hooks }) => {
    hooks.print?.(readText(text, length));
    return true;
  }),

  trace: (event: Address): void => notify(undefined, ({ hooks }) => hooks.trace?.({
    kind: TRACE_KINDS[word(event, Event.Kind)],
    depth: word(event, Event.Depth),
    line: word(event, Event.Line),
    column: word(event, Event.Column),
    label: readCString(word(event, Event.Label)),
    text: readCString(word(event, Event.Text)),
  })),

  warn: (warning: Address): void => notify(undefined, ({ hooks, data }) =>
    hooks.warn?.({ message: readMessage(warning), ...readPlace(warning, hooks, data) })),

  clock: (): number => notify(NaN, ({ hooks }) => Number(hooks.clock?.())),
};
