// A user of release 1.1.0's npm package, who relies on every export, option and field.
'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const arrexp = require('arrexp');

const { ArrexpError, Constants, compile, compileRules, emit, exp, operators, syntaxes } = arrexp;

/** Later releases may add fields, so only the expected ones are compared. */
function has(object, fields) {
  const names = Object.keys(fields);
  assert.deepEqual(Object.fromEntries(names.map((name) => [name, object[name]])), fields);
}

function throws(call, fields) {
  assert.throws(call, (error) => {
    has(error, fields);
    return error instanceof ArrexpError && error instanceof Error && error.message !== '';
  });
}

test('1.1.0: the ways in', async () => {
  const imported = await import('arrexp');
  assert.equal(await imported.init(), undefined);
  for (const name of ['ArrexpError', 'Constants', 'compile', 'compileRules', 'emit', 'exp',
    'operators', 'syntaxes']) assert.equal(typeof imported[name], 'function', name);
  assert.equal(imported.exp(['+', 1, 2]), 3);
  assert.match(require.resolve('arrexp/arrexp.wasm'), /\.wasm$/);
  assert.equal(require('arrexp/package.json').name, 'arrexp');
});

test('1.1.0: expressions in each syntax', () => {
  assert.equal(exp(['*', '$price', '$qty'], { price: 2.5, qty: 4 }), 10);
  assert.equal(exp('$a', { a: 1 }), 1);
  assert.equal(exp('1 + 2'), '1 + 2');
  assert.equal(exp('["+", 1, 2]', undefined, { syntax: 'json' }), 3);
  assert.equal(exp('UPPER($name) & "!"', { name: 'é' }, { syntax: 'dala' }), 'É!');
  assert.equal(exp('@add($a 1)', { a: 1 }, { syntax: 'elise' }), 2);
  assert.equal(exp({ '<': [{ var: 'qty' }, 5] }, { qty: '3' }, { syntax: 'jsonlogic' }), true);
  assert.equal(exp('{"var": "a"}', { a: 1 }, { syntax: 'jsonlogic' }), 1);
  assert.deepEqual(emit('$a * 2\nTRUE', { syntax: 'dala' }), ['["*","$a",2]', 'true']);
});

test('1.1.0: values', () => {
  const plain = [null, true, -0, 1.5, 'a\0😀', 2n ** 53n + 1n, 1n - 2n ** 64n, [[]], { b: {} }];
  assert.deepEqual(exp('$x', { x: plain, unread: new Map() }), plain);
  assert.deepEqual(
    exp('$x', { x: [5n, new Date(0), undefined, { a: undefined }, Float64Array.of(1.5)] }),
    [5, '1970-01-01T00:00:00.000Z', null, {}, [1.5]]);
  assert.throws(() => exp('$x', { x: NaN }), ArrexpError);
  assert.equal(exp('$x', { x: NaN }, { lenient: true }), NaN);
  assert.equal(exp(['format-time', 0, 'Asia/Tokyo', '%F %H:%M']), '1970-01-01 09:00');
  assert.equal(exp(['number-format', 1234.5, { locale: 'de-DE' }]), '1.234,5');
});

test('1.1.0: programs', () => {
  const program = compile(['*', '$item.price', '$qty']);
  const text = '{"item": {"price": 2.5}, "qty": 4}';
  assert.equal(program.evaluate(JSON.parse(text)), 10);
  assert.equal(program.evaluateJson(text), '10');
  assert.equal(program.evaluateJson(new TextEncoder().encode(text)), '10');
  assert.equal(program.variables.length, 2);
  has(program.variables[0], { path: 'item.price', keys: ['item', 'price'] });
  program.free();
  assert.throws(() => program.evaluate({}), TypeError);

  const formulas = compile('$a\nNO_SUCH(1)\n"b"', { syntax: 'dala', deferErrors: true });
  const shown = (result) => result instanceof ArrexpError ? result.line : result;
  assert.deepEqual(formulas.evaluateAll({ a: 7 }).map(shown), [7, 2, 'b']);
  assert.deepEqual(formulas.evaluateAllJson('{"a": 7}').map(shown), ['7', 2, '"b"']);
});

test('1.1.0: options', () => {
  assert.equal(exp(['*', '$n', 2], { n: '4' }, { lenient: true }), 8);
  throws(() => compile(['*', '$n', 'a'], { check: true }), { kind: 'build' });
  throws(() => compile('$user-agent', { denyWarnings: true }), { kind: 'build' });
  const large = ['sort', ['range', 0, '$n']];
  throws(() => exp(large, { n: 9999 }, { maxSteps: 100 }), { kind: 'limit', reason: 'max-steps' });
  throws(() => exp(large, { n: 9999 }, { maxMemory: 999 }), { reason: 'max-memory' });
  assert.equal(exp(['now'], {}, { clock: () => 5 }), 5);
  assert.ok(Math.abs(exp(['now']) - Date.now()) < 600000);
  throws(() => compile(['now'], { clock: null }), { kind: 'build' });
  assert.throws(() => compile('1', { syntax: 'no-such' }), TypeError);

  const constants = new Constants({ n: [2] });
  const program = compile('$n', { constants });
  constants.free();
  assert.deepEqual(program.evaluate({ n: 1 }), [2]);
  assert.equal(exp('$n', { n: 1 }, { constants: { n: 3 } }), 3);
});

test('1.1.0: callbacks', () => {
  let printed = '';
  assert.equal(exp(['println', 'a', 1], {}, { print: (text) => { printed += text; } }), null);
  assert.equal(printed, 'a 1\n');
  throws(() => compile(['println']), { kind: 'build' });

  const warnings = [];
  compile('["==", "$user-agent", "$a"]', { syntax: 'json', warn: (each) => warnings.push(each) });
  assert.ok(warnings.length === 1 && warnings[0].message);
  has(warnings[0], { pointer: '/1', line: 1, column: 8, offset: 7, inData: false });

  const events = [];
  exp('["any", "$a", 2]', { a: 1 }, { syntax: 'json', trace: (event) => events.push(event) });
  assert.deepEqual(events.map(({ kind }) => kind), ['enter', 'enter', 'value', 'skip', 'value']);
  has(events[2], { depth: 1, line: 1, column: 9, label: '$a', text: '1' });
});

test('1.1.0: custom functions', () => {
  const cause = new RangeError('no');
  const functions = {
    upcase: (...args) => args,
    twice: { call: (n) => exp(['*', n, 2]), minArgs: 1, maxArgs: 1, types: 'n', pure: true },
    refuse: () => { throw cause; },
  };
  assert.deepEqual(exp(['upcase', ['twice', 4], 'a'], {}, { functions }), [8, 'a']);
  throws(() => compile(['twice'], { functions }), { kind: 'build' });
  throws(() => exp(['twice', '$a'], { a: 'x' }, { functions }), { kind: 'runtime' });
  throws(() => exp(['refuse'], {}, { functions }), { kind: 'runtime', cause });
  assert.equal(exp(['try', ['refuse'], 7], {}, { functions }), 7);
});

test('1.1.0: errors', () => {
  throws(() => exp('"😀" & $b', { a: 2 }, { syntax: 'dala' }),
    { name: 'ArrexpError', kind: 'runtime', reason: 'missing', line: 1, column: 7, offset: 7 });
  throws(() => exp(['+', 1, ['error', 'no']]), { reason: 'other', pointer: '/2', line: undefined });
  throws(() => compile('["+", 1', { syntax: 'json' }), { kind: 'parse', reason: 'cut-short' });
  throws(() => compile('$a').evaluateJson('{} 1'),
    { kind: 'data', reason: 'extra-text', inData: true, column: 4 });
});

test('1.1.0: rule sets', () => {
  const rules = compileRules({ bulk: ['>=', '$qty', 10], each: ['/', '$total', '$qty'] });
  assert.deepEqual(rules.variables.map(({ path }) => path), ['qty', 'total']);
  assert.deepEqual(rules.evaluate({ qty: 20, total: 50 }), { bulk: true, each: 2.5 });
  assert.deepEqual(rules.matches({ qty: 2, total: 50 }), ['each']);
  const failed = [];
  assert.deepEqual(rules.evaluate({ qty: 0 }, ({ rule }) => failed.push(rule)), { bulk: false });
  assert.deepEqual(rules.matches({ qty: 10 }, ({ rule }) => failed.push(rule)), ['bulk']);
  assert.deepEqual(failed, ['each', 'each']);
  throws(() => rules.evaluate({ qty: 0 }), { kind: 'runtime', rule: 'each' });
  rules.free();
  assert.deepEqual(compileRules({ a: '$n > 1' }, { syntax: 'dala' }).matches({ n: 2 }), ['a']);
  throws(() => compileRules({ a: '1\n2' }, { syntax: 'dala' }), { kind: 'build', rule: 'a' });
});

test('1.1.0: listings', () => {
  for (const name of ['json', 'dala', 'elise', 'jsonlogic']) {
    const syntax = syntaxes().find((each) => each.name === name);
    assert.ok(syntax.extension === name && syntax.noun, name);
  }
  const padStart = operators().find(({ name }) => name === 'pad-start');
  assert.ok(padStart.arguments && padStart.summary && padStart.group);
  assert.ok(operators('dala').some(({ name }) => name === 'IFERROR'));
});
