/* The messages that the page and its worker exchange. */
import type { Operator, SyntaxName } from '../src/types';

/** All that the user has chosen and typed. */
export interface State {
  syntax: SyntaxName;
  lenient: boolean;
  expression: string;
  data: string;
}

export interface Problem {
  severity: 'error' | 'warning';
  message: string;
  place?: { field: 'expression' | 'data', line: number, column: number, offset: number };
}

export interface Answer {
  result: string;
  printed: string;
  emitted: string;
  problems: Problem[];
}

export type Languages = { name: SyntaxName, operators: Operator[] }[];

/** The page sends the worker the module's bytes first, and then any number of states. */
export type Request = Uint8Array | State;

/** The worker's reply to the module is its languages; to a state, an answer and a trace. */
export type Reply = { languages: Languages } | { answer: Answer } | { trace: string };
