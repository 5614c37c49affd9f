// Reads {"rules": [...], "records": [...]}, and prints json-logic-js's answers: for each record, an
// array that has [value] for each rule, or null where the library throws.
'use strict';

const fs = require('fs');
const jsonLogic = require('json-logic-js');

const { rules, records } = JSON.parse(fs.readFileSync(0, 'utf8'));

function answer(rule, record) {
  try {
    return [jsonLogic.apply(rule, record)];
  } catch (error) {
    return null;
  }
}

console.log = () => {}; // `log` would mix its output with ours
const answers = records.map((data) => rules.map((rule) => answer(rule, data)));
process.stdout.write(JSON.stringify(answers, (key, value) => value ?? null));
