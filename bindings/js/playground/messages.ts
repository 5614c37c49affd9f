/* What the page and its worker say to each other. */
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

/** A worker is given the engine's bytes, and then any number of states. */
export type Request = Uint8Array | State;

/** It answers the engine with the languages, and a state with an answer and then a trace. */
export type Reply = { languages: Languages } | { answer: Answer } | { trace: string };
