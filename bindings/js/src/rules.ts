import { Call, withCall } from './call';
import { Compiled, formulaCount } from './compiled';
import { ArrexpError } from './errors';
import { withSources } from './options';
import type { Expression, Options, Value, Variable } from './types';
import { Type, setMember, typeAt } from './values';
import { WORD, setWords, wasm, word } from './wasm';

const RULE_SIZE = 3 * WORD; // of an arrexp_rule

/** Receives the error of each rule that fails. That rule is then left out of the result. */
export type RuleErrorHandler = (error: ArrexpError) => void;

function rethrow(error: ArrexpError): never {
  throw error;
}

/** Named expressions that were compiled together, and read each record once. */
export class RuleSet {
  readonly #compiled: Compiled;

  /** @internal */
  constructor(compiled: Compiled) {
    this.#compiled = compiled;
  }

  /** The places in the data that the rules read. */
  get variables(): readonly Variable[] {
    return this.#compiled.variables;
  }

  /** Each rule's value, by name. Without `onError`, the first rule that fails throws. */
  evaluate(data?: unknown, onError: RuleErrorHandler = rethrow): Record<string, Value> {
    return this.#withRecord(data, (call) => {
      const values = {};
      call.hooks.ruleNames.forEach((name, index) => {
        wasm.arrexp_eval_rule(call.result, call.context, index);
        const value = typeAt(call.result) === Type.Error ? call.error() : call.resultValue();
        if (value instanceof ArrexpError) onError(Object.assign(value, { rule: name }));
        else setMember(values, name, value);
      });
      return values;
    });
  }

  /** The names of the truthy rules, in order. Rules that cannot match are never run. */
  matches(data?: unknown, onError: RuleErrorHandler = rethrow): string[] {
    return this.#withRecord(data, (call) => {
      const names = [];
      for (;;) {
        wasm.arrexp_next_match(call.result, call.context, call.size);
        const type = typeAt(call.result);
        if (type === Type.Missing) return names;
        if (type === Type.Error) onError(call.error());
        else names.push(call.hooks.ruleNames[word(call.size)]);
      }
    });
  }

  /** Frees the rule set without waiting for the garbage collector. */
  free(): void {
    this.#compiled.free();
  }

  #withRecord<T>(data: unknown, work: (call: Call) => T): T {
    return withCall(this.#compiled.hooks, (call) => {
      this.#compiled.run(call, data);
      if (typeAt(call.result) === Type.Error) throw call.error();
      return work(call);
    });
  }
}

/** Refuses a rule of several formulas, since only the first would count. The rule must compile. */
function requireOneFormula(name: string, rule: Expression, options: Options): void {
  const alone = { ...options, constants: undefined, warn: undefined };
  const count = withSources([rule], [], alone, (call, [{ address, length }], settings) => {
    const program = call.checked(wasm.arrexp_compile(address, length, settings));
    const formulas = formulaCount(program);
    wasm.arrexp_program_free(program);
    return formulas;
  });
  if (count === 1) return;
  const error = new ArrexpError('build', `a rule must be one formula, but this has ${count}`);
  throw Object.assign(error, { rule: name });
}

/** Compiles an object of named expressions, all in one syntax. */
export function compileRules(rules: Record<string, Expression>, options: Options = {}): RuleSet {
  if (Object.prototype.toString.call(rules) !== '[object Object]') {
    throw new TypeError('the rules must be an object of named expressions');
  }
  const names = Object.keys(rules);
  const sources = Object.values(rules);
  const set = withSources(sources, names, options, (call, texts, settings) => {
    const first = call.scratch.reserve(texts.length * RULE_SIZE);
    texts.forEach(({ address, length }, index) =>
      setWords(first + index * RULE_SIZE, call.scratch.addCString(names[index]), address, length));
    const program = wasm.arrexp_compile_rules(first, texts.length, settings);
    return new RuleSet(new Compiled(call, program, options));
  });
  try {
    if (options.syntax === 'dala') {
      sources.forEach((rule, index) => requireOneFormula(names[index], rule, options));
    }
  } catch (thrown) {
    set.free();
    throw thrown;
  }
  return set;
}
