// runaway.js PACKAGE EXPRESSION
// Evaluates an expression with the npm package, and succeeds only if a limit stops it.
'use strict';

const assert = require('assert');

const [folder, expression] = process.argv.slice(2);
const program = require(folder).compile(expression, { syntax: 'json' });
assert.throws(() => program.evaluate({}), { kind: 'limit' });
