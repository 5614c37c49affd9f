'use strict';

const assert = require('node:assert/strict');
const { test } = require('node:test');
const {
  ArrexpError, Constants, compile, compileRules, emit, exp, operators, syntaxes,
} = require('arrexp');

const echo = (value, options) => exp('$x', { x: value }, options);
const nested = (depth, inner, wrap) => Array(depth).fill().reduce(wrap, inner);

test('values go in and come back as they were', () => {
  const values = [
    null, true, false, 0, -0, 1.5, 1e18, 1e300, '', '\uFEFFé😀', 'é'.repeat(100000),
    2n ** 53n + 1n, 1n - 2n ** 64n, [], {}, [1, [2n ** 63n, { a: ['b'] }]],
    JSON.parse('{"__proto__": {"a": 1}, "constructor": 2, "toString": 3}'),
  ];
  for (const value of values) {
    assert.deepEqual(echo(value), value);
    assert.deepEqual(exp(['literal', value]), value);
    assert.deepEqual(exp('$x', undefined, { constants: { x: value } }), value);
  }
  assert.equal(exp(['+', '$id', 1], { id: 9007199254740993n }), 9007199254740994n);
  assert.equal(echo(-5n), -5);
  assert.equal(echo('a\0b'), 'a\0b');
});

test('values are seen as JSON.stringify sees them', () => {
  class Point { constructor() { this.x = 1; } }
  const value = {
    date: new Date(0), gone: undefined, method() {}, list: [undefined, () => 1], point: new Point(),
    bare: Object.create(null),
  };
  assert.deepEqual(echo(value), JSON.parse(JSON.stringify(value)));
  assert.equal(exp(['time-part', '$at', 'year'], { at: new Date(0) }), 1970);
  assert.equal(exp(['sum', '$x'], { x: Float64Array.of(1, 2.5) }), 3.5);
});

test('what is not JSON is refused, with its place', () => {
  const cycle = {};
  cycle.self = cycle;
  const refusals = [
    [NaN, 'data', /at "x" holds NaN/], [new Map(), 'data', /Map/], ['\uD800', 'data', /half/],
    [[2n ** 64n], 'data', /64 bits/], [cycle, 'limit', /cycle/],
  ];
  for (const [value, kind, message] of refusals) {
    assert.throws(() => echo(value), { name: 'ArrexpError', kind, message });
    assert.throws(() => exp(['literal', value]), ArrexpError);
    assert.equal(exp('$y', { x: value, y: 1 }), 1);
  }
  assert.throws(() => echo([Infinity]), ArrexpError);
  assert.throws(() => exp('$x', new Map([['x', 1]])), { message: /^the data holds .* Map/ });
  assert.throws(() => exp('$x', { x: NaN }, { syntax: 'dala', lenient: true }), { kind: 'data' });
  assert.equal(echo(NaN, { lenient: true }), NaN);
});

test('an expression reads only own members and items', () => {
  const data = Object.assign(Object.create({ secret: 1 }), { list: [7], text: 'abc' });
  for (const path of ['secret', 'constructor', '__proto__', 'list.length', 'list.00', 'text.0']) {
    assert.equal(exp(['coalesce', `$${path}`, 'absent'], data), 'absent', path);
  }
  assert.equal(exp('$list.0', data), 7);
});

test('an error has its place', () => {
  assert.throws(() => exp(['+', 1, ['abs', '$prise']], { price: 1 }), (error) => {
    assert.ok(error instanceof ArrexpError && error instanceof Error);
    assert.match(error.message, /did you mean 'price'/);
    assert.deepEqual({ ...error },
      { name: 'ArrexpError', kind: 'runtime', reason: 'missing', pointer: '/2/1', inData: false });
    return true;
  });
  const source = '["concat", "é😀",\n "😀", ["nope"]]';
  assert.throws(() => compile(source, { syntax: 'json' }),
    { kind: 'build', line: 2, column: 7, offset: source.indexOf('["nope"') });
  assert.throws(() => compile('$a').evaluateJson('{"é": }'),
    { kind: 'data', inData: true, line: 1, column: 7, offset: 6 });
});

test('a wrong call is a TypeError', () => {
  const wrong = [
    { maxstep: 1 }, { maxSteps: 0 }, { maxSteps: 1.5 }, { maxSteps: '9' }, { syntax: 'lisp' },
    { syntax: 'dala' }, { functions: { f: 1 } }, { functions: { 'a\0': Math.abs } }, null,
    { functions: { f: { call: Math.abs, arity: 1 } } },
  ];
  for (const options of wrong) assert.throws(() => compile(['+', 1, 2], options), TypeError);
  for (const expression of [undefined, () => 1]) assert.throws(() => exp(expression), TypeError);
  assert.throws(() => compileRules([1]), TypeError);
  for (const text of [{}, null, Uint16Array.of(49)]) {
    assert.throws(() => compile(1).evaluateJson(text), TypeError);
  }
});

test('the limits hold, and the deepest input fits the stack', () => {
  const padding = ['pad-start', '', '$n'];
  assert.throws(() => exp(padding, { n: 5000 }, { maxSteps: 1000 }), { reason: 'max-steps' });
  assert.throws(() => exp(padding, { n: 5000 }, { maxMemory: 1000 }), { reason: 'max-memory' });
  const deepest = nested(1023, 1, (inner) => [inner]);
  const expression = nested(510, ['to-json', '$x'], (inner) => ['concat', inner, '']);
  assert.equal(exp(expression, { x: deepest }), JSON.stringify(deepest));
  assert.throws(() => exp(nested(513, 1, (inner) => ['abs', inner])), { kind: 'limit' });
});

test('it goes on working after the module runs out of memory', () => {
  const unlimited = { maxSteps: Infinity, maxMemory: Infinity };
  assert.throws(() => exp(['pad-start', '', 2 ** 31 - 9], {}, unlimited), { kind: 'memory' });
  assert.equal(exp(['pad-start', '', 2]), '  ');
});

test('it goes on working after JavaScript runs out of stack inside it', () => {
  const program = compile(nested(400, '$x', (inner) => ['concat', inner, '']));
  let overflows = 0;
  (function descend() {
    try {
      return descend();
    } catch (error) {
      overflows++;
      return program.evaluate({ x: 'a' });
    }
  })();
  assert.ok(overflows > 100);
  assert.equal(program.evaluate({ x: 'b' }), 'b');
});

test('a freed program is refused, and a running one cannot be freed', () => {
  const program = compile(['f'], { functions: { f: () => program.free() } });
  assert.throws(() => program.evaluate(), /cannot be freed while it runs/);
  program.free();
  program.free();
  assert.throws(() => program.evaluate(), { name: 'TypeError', message: /freed/ });
});

test('host functions', () => {
  const boom = new RangeError('no\nrate');
  let calls = 0;
  const functions = {
    pair: (...args) => ({ args }),
    upcase: () => 'mine',
    nothing() {},
    later: async () => 1,
    fail() { throw boom; },
    inner: (n) => exp(['pad-start', '', '$n'], { n }).length,
    twice: { call: (n) => (calls++, 2 * n), minArgs: 1, maxArgs: 1, types: 'n', pure: true },
  };
  const run = (expression, data) => exp(expression, data, { functions });
  assert.deepEqual(run(['pair', '$a', 'é'], { a: [2n ** 60n] }), { args: [[2n ** 60n], 'é'] });
  assert.deepEqual(run(['list', ['upcase', 'a'], ['nothing']]), ['mine', null]);
  assert.throws(() => run(['later']), { kind: 'runtime', message: /Promise/ });
  assert.throws(() => run(['abs', ['fail']]), { pointer: '/1', message: /no rate/, cause: boom });
  assert.equal(run(['try', ['fail'], 'caught']), 'caught');
  assert.throws(() => run(['twice']), { kind: 'build' });
  assert.throws(() => run(['twice', '$a'], { a: 'x' }), { message: /needs a number/ });
  // The inner call makes the module's memory grow under the outer one.
  assert.deepEqual(run(['list', '$a', ['inner', 3e7], '$a'], { a: 'kept' }), ['kept', 3e7, 'kept']);
  const folded = compile(['twice', 21], { functions });
  assert.deepEqual([folded.evaluate(), folded.evaluate(), calls], [42, 42, 1]);
});

test('whatever a function throws can be caught by the expression', () => {
  for (const thrown of [Object.create(null), Object.assign(new Error(), { message: 5 }), null]) {
    const functions = { f() { throw thrown; } };
    assert.equal(exp(['try', ['f'], 'caught'], {}, { functions }), 'caught');
  }
});

test('a function that evaluates itself for ever gives an error', () => {
  const program = compile(['again'], { functions: { again: () => program.evaluate() } });
  assert.throws(() => program.evaluate(), ArrexpError);
  assert.equal(exp(['+', 1, 2]), 3);
});

test('what another callback throws is thrown to the caller', () => {
  const boom = new Error('boom');
  const raise = () => { throw boom; };
  const expression = ['try', ['print', ['now'], '$no-wildcard'], 0];
  for (const name of ['print', 'trace', 'warn', 'clock']) {
    const options = { print() {}, [name]: raise };
    assert.throws(() => exp(expression, {}, options), (error) => error === boom, name);
  }
});

test('warnings and traces', () => {
  const warnings = [];
  const source = '["list", "$user-agent"]';
  compile(source, { syntax: 'json', warn: (warning) => warnings.push(warning) });
  assert.deepEqual(warnings.map(({ pointer, offset }) => [pointer, offset]), [['/1', 9]]);
  assert.match(warnings[0].message, /field/);
  assert.throws(() => compile(source, { syntax: 'json', denyWarnings: true }), { kind: 'build' });

  const events = [];
  exp(['any', '$a', 2], { a: 1 }, { trace: (e) => events.push(`${e.kind} ${e.depth} ${e.label}`) });
  assert.deepEqual(events, ['enter 0 any', 'enter 1 $a', 'value 1 $a', 'skip 1 ', 'value 0 any']);
});

test('constants are shared, and outlive their handle', () => {
  const constants = new Constants({ rates: { EUR: 2 } });
  const program = compile(['*', '$n', '$rates.EUR'], { constants });
  constants.free();
  assert.equal(program.evaluate({ n: 4, rates: null }), 8);
  assert.deepEqual(program.variables, [{ path: 'n', keys: ['n'] }]);
  assert.throws(() => compile(1, { constants }), TypeError);
  assert.throws(() => new Constants([1]), ArrexpError);
});

test('rule sets', () => {
  const rules = compileRules({ big: ['>', '$n', 9], bad: ['abs', '$s'], ['__proto__']: '$n' });
  const failed = [];
  const note = (error) => failed.push(error.rule);
  assert.deepEqual(Object.entries(rules.evaluate({ n: 1, s: 'x' }, note)),
    [['big', false], ['__proto__', 1]]);
  assert.deepEqual(rules.matches({ n: 10, s: 'x' }, note), ['big', '__proto__']);
  assert.deepEqual(failed, ['bad', 'bad']);
  assert.throws(() => rules.matches({ n: 1 }), { rule: 'bad', reason: 'missing' });
  assert.deepEqual(compileRules({}).matches({}), []);
  assert.throws(() => compileRules({ a: '1', b: '"é" & NOPE()' }, { syntax: 'dala' }),
    { rule: 'b', kind: 'build', offset: 6 });
});

test('a Dala rule is exactly one formula', () => {
  const options = { syntax: 'dala', constants: { k: 2 } };
  for (const b of ['1\n2', '']) {
    assert.throws(() => compileRules({ a: '1', b }, options), { rule: 'b', kind: 'build' });
  }
  const warnings = [];
  const rules = compileRules({ a: 'TWICE($k)', b: '"k" = "j"' },
    { ...options, functions: { twice: (n) => 2 * n }, warn: (each) => warnings.push(each) });
  assert.deepEqual(rules.evaluate(), { a: 4, b: false });
  assert.equal(warnings.length, 1);
});

test('zones and locales come from Intl', () => {
  const at = (time, zone) => exp(['format-time', time, zone]);
  assert.equal(at('2026-07-01T12:00Z', 'America/St_Johns'), '2026-07-01T09:30:00.000-02:30');
  assert.equal(at('2026-01-01T12:00Z', 'Europe/London'), '2026-01-01T12:00:00.000+00:00');
  for (const zone of ['Mars/Olympus', 'Europe/LONDON']) assert.throws(() => at(0, zone), /zone/);
  // Intl is slow to refuse a name, so an expression that tries many must be charged for each.
  const attempt = ['try', ['format-time', 0, ['concat', 'Z', '$n']], 0];
  const tries = ['map', ['range', 0, 100], 'n', attempt];
  assert.throws(() => exp(tries, {}, { maxSteps: 100000 }), { reason: 'max-steps' });

  const format = (number, options) => exp(['number-format', '$number', options], { number });
  for (const locale of ['de-CH', 'en-IN', 'ar-EG', 'zh-Hant-TW', 'th-u-nu-thai']) {
    const intl = new Intl.NumberFormat(locale, { style: 'currency', currency: 'EUR' });
    for (const number of [-1234567.895, 2n ** 64n - 1n]) {
      assert.equal(format(number, { locale, currency: 'EUR' }), intl.format(number));
    }
  }
  assert.equal(format(1234.5, { locale: 'zz' }), '1,234.5');
  assert.ok(Math.abs(exp(['now']) - Date.now()) < 60000);
});

test('case and properties agree with JavaScript for every character', () => {
  const codes = Array.from({ length: 0x20000 }, (_, code) => String.fromCodePoint(code));
  const characters = codes.filter((character) => !/\p{Cs}/u.test(character));
  const each = (body) => exp(['map', '$characters', 'c', body], { characters });
  assert.deepEqual(each(['upcase', '$c']), characters.map((c) => c.toUpperCase()));
  assert.deepEqual(each(['downcase', '$c']), characters.map((c) => c.toLowerCase()));
  const text = characters.join('');
  const patterns = [
    ['\\p{LC}', ''], ['\\p{Sc}', ''], ['\\p{Cn}', ''], ['\\p{Script=Greek}', ''],
    ['\\p{Emoji}', ''], ['\\p{Dash}', ''], ['\\p{Bidi_M}', ''], ['[ǆᾀῳßσა𐐨k]', 'i'],
  ];
  for (const [pattern, flags] of patterns) {
    assert.deepEqual(exp(['find-all', '$text', pattern, flags], { text }, { maxSteps: Infinity }),
      text.match(new RegExp(pattern, `gu${flags}`)), pattern);
  }
});

test('JSONLogic rules are objects', () => {
  const rules = compileRules({
    gaps: { missing: ['kg'] },
    heavy: { '>': [{ twice: { '+': { var: 'kg' } } }, 5] },
  }, { syntax: 'jsonlogic', lenient: true, functions: { twice: (n) => 2 * n } });
  assert.deepEqual(rules.matches({ kg: '3kg' }), ['heavy']);
  assert.throws(() => exp({ throw: 'Denied' }, {}, { syntax: 'jsonlogic' }), /Denied/);
});

test('every syntax lists its operators, and emits', () => {
  for (const { name } of syntaxes()) assert.ok(operators(name).length > 10, name);
  assert.deepEqual(Object.keys(operators()[0]), ['name', 'arguments', 'summary', 'group']);
  const formulas = emit('1 + $a\n"b"', { syntax: 'dala' });
  assert.deepEqual(formulas.map((text) => exp(text, { a: 2 }, { syntax: 'json' })), [3, 'b']);
});
