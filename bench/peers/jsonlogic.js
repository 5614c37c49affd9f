// jsonlogic.js PACKAGE RULE_FILE LINES_FILE SECONDS
// The counterpart of drivers/text.c, with the same output: from a record's text to a rule's value.
'use strict';

const fs = require('fs');
const path = require('path');
const { pathToFileURL } = require('url');

const WARM_UP_MS = 300;

const engines = {
  'json-logic-engine'(rule) {
    const { LogicEngine } = require('json-logic-engine');
    const compiled = new LogicEngine().build(JSON.parse(rule));
    return (text) => compiled(JSON.parse(text));
  },

  'json-logic-js'(rule) {
    const { apply } = require('json-logic-js');
    const parsed = JSON.parse(rule);
    return (text) => apply(parsed, JSON.parse(text));
  },

  // This engine parses the record's text itself, and returns its result as text.
  async '@goplasmatic/datalogic'(rule) {
    const script = require.resolve('@goplasmatic/datalogic/web');
    const { CompiledRule, initSync } = await import(pathToFileURL(script));
    const binary = path.join(path.dirname(script), 'datalogic_wasm_bg.wasm');
    initSync({ module: fs.readFileSync(binary) });
    const compiled = new CompiledRule(rule, false);
    return (text) => JSON.parse(compiled.evaluate(text));
  },
};

async function main([name, ruleFile, linesFile, seconds]) {
  const evaluate = await engines[name](fs.readFileSync(ruleFile, 'utf8'));
  const lines = fs.readFileSync(linesFile, 'utf8').trimEnd().split('\n');
  const results = new Array(lines.length);
  let best = Infinity;
  const deadline = performance.now() + WARM_UP_MS + 1000 * Number(seconds);
  do {
    const start = performance.now();
    for (let i = 0; i < lines.length; i++) results[i] = evaluate(lines[i]);
    best = Math.min(best, performance.now() - start);
  } while (performance.now() < deadline);
  console.log(results.map((result) => JSON.stringify(result)).join('\n'));
  console.error(best / 1000 / lines.length);
}

main(process.argv.slice(2));
