// A value that holds the same contents many times over cannot exhaust memory when it is copied.
'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { test } = require('node:test');
const { Constants, compile, compileRules, exp } = require('arrexp');

const MEMORY = { kind: 'limit', reason: 'max-memory' };
const MIB = 1 << 20;

const doubling = (times, start) =>
  ['reduce', ['range', 0, times], start, 't', 'i', ['list', '$t', '$t']];
const chain = ['reduce', ['range', 0, 40], ['list'], 't', 'i', ['list', '$t']];
const doubled = (times, wrap) => Array(times).fill().reduce(wrap, 1);

/** Runs a function of the package in a Node with a small heap, and returns its result. */
function withHeap(mebibytes, work, input) {
  const call = `(${work})(require('arrexp'), ${JSON.stringify(input)})`;
  const script = `console.log(JSON.stringify(${call}))`;
  const args = [`--max-old-space-size=${mebibytes}`, '-e', script];
  return JSON.parse(execFileSync(process.execPath, args, { timeout: 120000 }));
}

test('a result or an argument that would be huge is refused before it is copied', () => {
  const reasons = withHeap(32, ({ compile, compileRules, exp }, huge) => [
    () => exp(huge),
    () => { throw compile(huge).evaluateAll()[0]; },
    () => compileRules({ huge }).evaluate(),
    () => exp(['try', ['f', huge], 0], {}, { functions: { f() {} } }),
    () => exp(['f', huge], {}, { functions: { f: { call() {}, pure: true } } }),
  ].map((work) => {
    try {
      return work();
    } catch (error) {
      return error.reason;
    }
  }), doubling(20, chain));
  assert.deepEqual(reasons, Array(5).fill('max-memory'));
});

test('the largest copy that a limit allows takes only a few times that limit', () => {
  const shapes = [
    chain, ['dict'], ['dict', '1000', 1], ['dict', '9', 1, '900', 2], 'x'.repeat(24), 'é', 0.5,
    ['from-entries', ['map', ['range', 0, 22], 'n', ['list', ['concat', 'k', '$n'], 0.5]]],
  ];
  const reasons = withHeap(64, ({ exp }, starts) => starts.map((start) => {
    for (let times = 8; ; times++) {
      try {
        exp(['reduce', ['range', 0, times], start, 't', 'i', ['list', '$t', '$t']], {},
          { maxMemory: 16 << 20 });
      } catch (error) {
        return times > 8 && error.reason;
      }
    }
  }), shapes);
  assert.deepEqual(reasons, shapes.map(() => 'max-memory'));
  assert.deepEqual(Object.entries(exp(['dict', 'a', 0, '1000', 1, '4294967294', 2])),
    [['1000', 1], ['4294967294', 2], ['a', 0]]);
});

test('the rules or formulas of one call share the limit, but calls of a function do not', () => {
  const options = { maxMemory: 8 * MIB, functions: { f: () => 1 } };
  const large = doubling(16, ['list']);
  const failed = [];
  const values = compileRules({ a: large, b: large, c: 1 }, options)
    .evaluate({}, ({ rule, reason }) => failed.push([rule, reason]));
  assert.deepEqual([Object.keys(values), failed], [['a', 'c'], [['b', 'max-memory']]]);
  assert.equal(exp(['+', ['f', large], ['f', large]], {}, options), 2);
  assert.throws(() => exp(['abs', ['f', large, large]], {}, options), { ...MEMORY, pointer: '/1' });

  const formulas = compile('$s\n$s', { ...options, syntax: 'dala' });
  const data = { s: 'x'.repeat(5 * MIB) };
  assert.equal(formulas.evaluateAll(data)[1].reason, 'max-memory');
  assert.equal(formulas.evaluateAllJson(JSON.stringify(data))[1].reason, 'max-memory');
});

test('shared data is copied once, and charged whenever it is read', () => {
  const options = { maxMemory: MIB };
  const text = 'x'.repeat(MIB);
  const bytes = new Uint8Array(1e5);
  const before = process.memoryUsage().external;
  const values = [
    doubled(60, (t) => [t, t]), doubled(60, (t) => ({ a: t, b: t })),
    doubled(60, (t) => ({ toJSON: () => [t, t] })), Array(1e4).fill(text), Array(1e4).fill(bytes),
  ];
  for (const x of values) {
    assert.throws(() => exp('$x', { x }, options), MEMORY);
    assert.throws(() => exp(['f'], {}, { ...options, functions: { f: () => x } }), MEMORY);
    assert.throws(() => exp('$y', { x }), { reason: 'missing' });
  }
  const paths = Array.from({ length: 200 }, (_, depth) => `$a${'.a'.repeat(depth)}`);
  const nested = paths.reduce((a) => ({ a }), [text, text]);
  assert.throws(() => exp(['list', ...paths], nested, options), MEMORY);
  assert.ok(process.memoryUsage().external - before < 128 * MIB);
  for (const x of values) {
    assert.throws(() => exp(['literal', x]), { kind: 'limit' });
    assert.throws(() => new Constants({ x }), { kind: 'limit' });
  }
});

test('sharing changes no value, and data that is read lazily may pass the limit', () => {
  const list = Array.from({ length: 500 }, (_, index) => index);
  const [first, second] = ['a', 'b'].map((letter) => `x${letter}`.padEnd(2000));
  const x = [list, { list }, first, second, first, first, [list, list]];
  assert.deepEqual(exp('$x', { x }), x);
  assert.deepEqual(exp(['literal', x]), x);
  const program = compile(['last', '$x']);
  for (const last of [1, 2]) {
    list.push(last);
    assert.equal(program.evaluate({ x: list }), last);
  }
  assert.equal(exp(['sum', '$x'], { x: new Uint8Array(1e6).fill(1) }, { maxMemory: MIB }), 1e6);
});
