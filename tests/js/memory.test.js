// Neither the module's memory nor JavaScript's grows with the number of calls.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const { setTimeout: sleep } = require('node:timers/promises');
const { setFlagsFromString } = require('node:v8');
const { runInNewContext } = require('node:vm');
const { compile, compileRules, emit, exp } = require('arrexp');

setFlagsFromString('--expose-gc');
const collect = runInNewContext('gc');

// Leaking malloc()'s smallest block, 16 bytes, in each of 100,000 calls would exceed this.
const ALLOWANCE = 1 << 20;

/** Node counts the module's memory as external. */
function used() {
  collect();
  collect();
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

function growth(calls, work) {
  for (let i = 0; i < calls / 20; i++) work(i);
  const before = used();
  for (let i = 0; i < calls; i++) work(i);
  return used() - before;
}

function checkFlat(name, calls, work) {
  test(`memory is flat over ${calls} calls of ${name}`, (t) => {
    const grown = growth(calls, work);
    t.diagnostic(`${grown} bytes`);
    assert.ok(grown < ALLOWANCE, `it grew by ${grown} bytes`);
  });
}

const program = compile(['list', ['concat', '$name', ['twice', '$n']], '$tags'],
  { functions: { twice: (n) => 2 * n } });
const rules = compileRules({ odd: ['%', '$n', 2], big: ['>', '$n', 9] });

checkFlat('a program', 1e6, (n) => program.evaluate({ name: 'é', n, tags: ['a'] }));
checkFlat('a rule set', 1e6, (n) => rules.matches({ n }));
checkFlat('exp()', 1e6, (n) => exp(['+', '$n', n], { n }));
checkFlat('the rest', 1e5, (n) => {
  program.evaluateJson(`{"name": "", "n": ${n}, "tags": []}`);
  exp('$k', {}, { constants: { k: n } });
  emit('1 + 2', { syntax: 'dala' });
  assert.throws(() => n % 2 ? exp(['nope']) : program.evaluate({}));
});

// These two come last, as the module's memory never shrinks, and spare room would hide a leak.
test('programs that are dropped are released', async () => {
  async function round() {
    for (let i = 0; i < 200; i++) compile(['concat', '$a', 'x'.repeat(10000)]);
    collect();
    await sleep(1);
  }
  for (let i = 0; i < 5; i++) await round();
  const before = used();
  for (let i = 0; i < 30; i++) await round();
  assert.ok(used() - before < 10 * ALLOWANCE);
});

test('the measure sees programs that are kept', () => {
  const kept = [];
  assert.ok(growth(3000, () => kept.push(compile(['concat', '$a', 'x'.repeat(10000)]))) > 2e7);
});
