// rules.js RULES_FILE RECORDS_FILE SECONDS
// The counterpart of drivers/rules.c: JSON.parse, then a compiled json-logic-engine function for
// each rule.
'use strict';

const fs = require('fs');
const { LogicEngine } = require('json-logic-engine');

const WARM_UP_MS = 1000;

const linesOf = (path) => fs.readFileSync(path, 'utf8').trimEnd().split('\n');

const [rulesFile, recordsFile, seconds] = process.argv.slice(2);
const engine = new LogicEngine();
const rules = linesOf(rulesFile).map((line) => engine.build(JSON.parse(line)));
const records = linesOf(recordsFile);
const matches = new Uint32Array(rules.length);

function match(text) {
  const record = JSON.parse(text);
  let count = 0;
  for (let i = 0; i < rules.length; i++) {
    if (rules[i](record)) matches[count++] = i;
  }
  return count;
}

let best = Infinity;
const deadline = performance.now() + WARM_UP_MS + 1000 * Number(seconds);
do {
  const start = performance.now();
  records.forEach(match);
  best = Math.min(best, performance.now() - start);
} while (performance.now() < deadline);

const listed = (text) => Array.from(matches.subarray(0, match(text)), (i) => `${i} `).join('');
console.log(records.map(listed).join('\n'));
console.error(best / 1000 / records.length);
