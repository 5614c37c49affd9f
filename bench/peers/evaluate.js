// evaluate.js ENGINE EXPRESSION RECORDS_FILE SECONDS
// The counterpart of drivers/eval.c, with the same output. A process runs one expression, so the
// JIT sees one callee in the loop and is free to inline it.
'use strict';

const fs = require('fs');

const WARM_UP_MS = 200;
const BATCH_MS = 10;

const engines = {
  arrexp(expression, records) {
    const program = require(process.env.ARREXP_PACKAGE).compile(expression);
    return { evaluate: (record) => program.evaluate(record), inputs: records };
  },

  'json-logic-engine'(expression, records) {
    const { LogicEngine } = require('json-logic-engine');
    const engine = new LogicEngine();
    const formatter = new Intl.NumberFormat('en-US', { maximumFractionDigits: 1 });
    const unary = { deterministic: true, optimizeUnary: true };
    engine.addMethod('format', (number) => formatter.format(number), unary);
    engine.addMethod('upcase', (text) => text.toUpperCase(), unary);
    return { evaluate: engine.build(expression), inputs: records };
  },

  'json-logic-js'(expression, records) {
    const { apply } = require('json-logic-js');
    return { evaluate: (record) => apply(expression, record), inputs: records };
  },

  maplibre(expression, records) {
    const { createExpression } = require('@maplibre/maplibre-gl-style-spec');
    const { result, value } = createExpression(expression, 'expression');
    if (result !== 'success') throw new Error(value[0].message);
    const globals = { zoom: 0 };
    return {
      evaluate: (feature) => value.evaluateWithoutErrorHandling(globals, feature),
      inputs: records.map((properties) => ({ type: 'Point', properties })),
    };
  },

  // The formatter is made once, and the numbers are taken out of their records beforehand.
  intl({ key, locale, options }, records) {
    const { format } = new Intl.NumberFormat(locale, options);
    return { evaluate: format, inputs: records.map((record) => record[key]) };
  },
};

const [name, source, recordsFile, seconds] = process.argv.slice(2);
const { evaluate, inputs } =
  engines[name](JSON.parse(source), JSON.parse(fs.readFileSync(recordsFile, 'utf8')));

// Every result is stored here, so that the JIT cannot drop an evaluation.
const sink = new Float64Array(1);

function evaluateAll() {
  let total = 0;
  for (let i = 0; i < inputs.length; i++) {
    const result = evaluate(inputs[i]);
    if (typeof result === 'string') total += result.length;
    else if (typeof result === 'number') total += result;
    else if (result) total += 1;
  }
  sink[0] = total;
}

// Runs over the records for at least `duration` milliseconds, and returns the mean time of a run.
function timeBatch(duration) {
  const start = performance.now();
  for (let passes = 1; ; passes++) {
    evaluateAll();
    const elapsed = performance.now() - start;
    if (elapsed >= duration) return elapsed / passes;
  }
}

let best = timeBatch(WARM_UP_MS);
const deadline = performance.now() + 1000 * Number(seconds);
while (performance.now() < deadline) best = Math.min(best, timeBatch(BATCH_MS));
console.log(inputs.map((input) => JSON.stringify(evaluate(input))).join('\n'));
console.error(best / 1000 / inputs.length);
