/* The worker, which evaluates off the page's thread and truncates whatever it sends back. */
import { ArrexpError, compile, emit, operators, syntaxes } from '../src/api';
import type { Options, TraceEvent, Warning } from '../src/api';
import { loadNow } from '../src/load';
import type { Answer, Problem, Reply, Request, State } from './messages';

const MOST_CHARACTERS = 50_000;
const MOST_LINES = 1000;
const MOST_PROBLEMS = 50;
const LONGEST_UNBROKEN = 72;

function clip(text: string): string {
  return text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}\n… and more` : text;
}

/** Indents compact JSON as text. Parsing it would round 64-bit integers and reorder keys. */
function indent(json: string): string {
  if (json.length <= LONGEST_UNBROKEN || json.length > MOST_CHARACTERS) return json;
  let depth = 0;
  const newLine = () => `\n${'  '.repeat(Math.min(depth, 40))}`;
  return json.replace(/"(?:[^"\\]|\\.)*"|\[\]|\{\}|[[\]{},:]/g, (token) => {
    if (token.length > 1) return token;
    if (token === ':') return ': ';
    if (token !== ',') depth += '[{'.includes(token) ? 1 : -1;
    return ']}'.includes(token) ? newLine() + token : token + newLine();
  });
}

function problem(severity: Problem['severity'], about: Warning): Problem {
  const { message, line, column = 1, offset = 0, inData } = about;
  const field = inData ? 'data' : 'expression';
  return { severity, message, place: line ? { field, line, column, offset } : undefined };
}

function run({ syntax, lenient, expression, data }: State, options: Options) {
  const program = compile(expression, { syntax, lenient, deferErrors: true, ...options });
  try {
    return program.evaluateAllJson(data.trim() ? data : undefined);
  } finally {
    program.free();
  }
}

/** Runs `work`, and returns an error as a result instead of throwing it. */
function attempt<T>(work: () => T[]): (T | ArrexpError)[] {
  try {
    return work();
  } catch (thrown) {
    if (thrown instanceof ArrexpError) return [thrown];
    throw thrown;
  }
}

function isText(result: string | ArrexpError): result is string {
  return typeof result === 'string';
}

function answer(state: State): Answer {
  const { syntax, lenient, expression } = state;
  if (!expression.trim()) return { result: '', printed: '', emitted: '', problems: [] };
  let printed = '';
  const warnings: Problem[] = [];
  const results = attempt(() => run(state, {
    print: (text) => { printed += printed.length > MOST_CHARACTERS ? '' : text; },
    warn: (warning) => warnings.push(problem('warning', warning)),
  }));
  const errors = results.flatMap((result) => isText(result) ? [] : problem('error', result));
  // When there are several formulas, one that failed still gets a line, so that the others stay in
  // place.
  const lines = results.slice(0, MOST_CHARACTERS)
    .map((result) => isText(result) ? indent(result) : '(error)');
  const emitted = attempt(() => emit(expression, { syntax, lenient, print: () => {} }));
  return {
    result: results.some(isText) ? clip(lines.join('\n')) : '',
    printed: clip(printed),
    emitted: clip(emitted.filter(isText).join('\n')),
    problems: [...errors, ...warnings].slice(0, MOST_PROBLEMS),
  };
}

function traceLine({ kind, depth, label, text }: TraceEvent): string {
  const start = '  '.repeat(depth) + label;
  if (kind === 'skip') return `${start}${label ? '' : text} (skipped)`;
  return `${start}${label ? ' => ' : ''}${kind === 'error' ? 'error' : text}`;
}

/** One line for each sub-expression, with its value, above those of its arguments. */
function trace(state: State): string {
  const lines: TraceEvent[] = [];
  const open: number[] = []; // for each depth, the line of the sub-expression in progress
  let count = 0;
  attempt(() => run(state, {
    print: () => {},
    trace(event) {
      if (event.kind === 'enter' || event.kind === 'skip') open[event.depth] = count++;
      if (open[event.depth] < MOST_LINES) lines[open[event.depth]] = event;
    },
  }));
  const rest = count > MOST_LINES ? [`… and ${count - MOST_LINES} more lines`] : [];
  return [...lines.map(traceLine), ...rest].join('\n');
}

const send: (reply: Reply) => void = self.postMessage.bind(self);

self.onmessage = ({ data: request }: MessageEvent<Request>) => {
  if (request instanceof Uint8Array) {
    loadNow(request);
    send({ languages: syntaxes().map(({ name }) => ({ name, operators: operators(name) })) });
  } else {
    send({ answer: answer(request) });
    send({ trace: trace(request) });
  }
};
