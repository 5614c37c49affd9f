// Mistakes that would otherwise give a wrong answer with no sign of it.
'use strict';

const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { test } = require('node:test');
const { runInNewContext } = require('node:vm');
const { compile, compileRules, emit, exp } = require('arrexp');

const ADMIN = '["==", "$role", "admin"]';
const guest = { role: 'guest' };

function warningsOf(work) {
  const warnings = [];
  work((warning) => warnings.push(warning));
  return warnings;
}

test('JSON text without a syntax gets a warning, whose advice works', () => {
  const texts = [
    [ADMIN, 'json'], [` \n${ADMIN}`, 'json'], ['["==", 1, 2]', 'json'], ['"$admin"', 'json'],
    ['false', 'json'], ['{"==": [{"var": "role"}, "admin"]}', 'jsonlogic'],
  ];
  for (const [admin, syntax] of texts) {
    const data = { ...guest, admin: false };
    const [warning, ...others] = warningsOf((warn) =>
      assert.deepEqual(compileRules({ no: false, admin }, { warn }).matches(data), ['admin']));
    assert.deepEqual([warning.rule, warning.pointer, others], ['admin', '', []]);
    assert.ok(warning.message.includes(`syntax: '${syntax}'`), warning.message);
    const strict = { denyWarnings: 'all' };
    assert.deepEqual(compileRules({ admin }, { ...strict, syntax }).matches(data), []);
    assert.equal(exp(['literal', admin], data, strict), admin);
  }
  for (const work of [compile, emit, (text, options) => exp(text, guest, options)]) {
    for (const text of [ADMIN, '["equals", "$role", 1]', '["==", "$role", ', '["mine"]']) {
      assert.equal(warningsOf((warn) => work(text, { warn, functions: { mine() {} } })).length, 1);
    }
  }
});

test('other text gets none', () => {
  for (const text of ['$role', 'false', '[INFO] up', '[1, 2]', '["a", "b"]', '{"a": 1}', '"$5"']) {
    assert.deepEqual(warningsOf((warn) => exp(text, guest, { warn })), [], text);
  }
});

test('these warnings go to the console if there is no callback', (t) => {
  const { mock } = t.mock.method(console, 'warn', () => {});
  compileRules({ admin: ADMIN });
  exp('1\n2', {}, { syntax: 'dala' });
  compile(ADMIN, { warn() {} });
  compile('$user-agent');
  assert.equal(mock.calls.length, 2);
  assert.match(mock.calls[0].arguments[0], /^arrexp: rule "admin": warning: .*syntax: 'json'/);
});

test('several formulas get one warning where one result was expected', () => {
  const source = '$a\n$b';
  const data = { a: true, b: false };
  for (const [method, input] of [['evaluate', data], ['evaluateJson', JSON.stringify(data)]]) {
    const warnings = [];
    const program = compile(source, { syntax: 'dala', warn: (each) => warnings.push(each) });
    assert.deepEqual([program.evaluateAll(data), warnings], [[true, false], []]);
    assert.equal(`${program[method](input)} ${program[method](input)}`, 'true true');
    assert.equal(warnings.length, 1);
    assert.match(warnings[0].message, /2 formulas.*evaluateAll.*AND\(a, b\)/);
  }
  assert.equal(exp('AND($a, $b)', data, { syntax: 'dala', denyWarnings: 'all' }), false);
});

test("only denyWarnings: 'all' denies these warnings", () => {
  const basic = { denyWarnings: true, warn() {} };
  assert.equal(exp(ADMIN, guest, basic), ADMIN);
  assert.equal(exp('1\n2', {}, { ...basic, syntax: 'dala' }), 1);
  const all = { denyWarnings: 'all' };
  assert.throws(() => compileRules({ admin: ADMIN }, all), { kind: 'build', rule: 'admin' });
  assert.throws(() => compile('$user-agent', all), { kind: 'build' });
  const program = compile('1\n2', { ...all, syntax: 'dala' });
  for (let i = 0; i < 2; i++) assert.throws(() => program.evaluate(), { kind: 'build' });
  assert.deepEqual(program.evaluateAll(), [1, 2]);
  assert.throws(() => compile(1, { denyWarnings: 'some' }), /TypeError: .*'all'/);
});

test('a JSONLogic rule given as an array expression is told its syntax', () => {
  const hint = { kind: 'build', message: /syntax: 'jsonlogic'/ };
  const rule = { '==': [{ var: 'role' }, 'admin'] };
  for (const each of [rule, [rule], { var: 'role' }, { '!': true }, { missing: ['a'] }]) {
    assert.throws(() => compile(each), hint);
    assert.throws(() => emit(JSON.stringify(each), { syntax: 'json' }), hint);
    assert.throws(() => compileRules({ first: true, each }), { ...hint, rule: 'each' });
  }
  assert.throws(() => compile({ a: 1 }), ({ message }) => !message.includes('jsonlogic'));
});

test('a Buffer and any other typed array is an array', () => {
  const arrays = [
    Buffer.of(7, 8), Uint8ClampedArray.of(7, 8), Float32Array.of(7, 8),
    Buffer.of(6, 7, 8, 9).subarray(1, 3), runInNewContext('BigInt64Array.of(7n, 8n)'),
  ];
  for (const p of arrays) {
    const reads = ['list', '$p.0', '$p', ['sum', '$p'], ['coalesce', '$p.2', '$p.length', 'none']];
    assert.deepEqual(exp(reads, { p }), [7, [7, 8], 15, 'none']);
    assert.deepEqual(exp(reads, {}, { constants: { p } }), [7, [7, 8], 15, 'none']);
    assert.deepEqual(exp(['f'], {}, { functions: { f: () => p } }), [7, 8]);
  }
  assert.throws(() => exp('$p', { p: new DataView(new ArrayBuffer(1)) }), /DataView/);
});

test("timezones have the names that C finds in the system's database, and no others", () => {
  const program = compile(['try', ['format-time', 0, '$zone'], null]);
  const accepts = (zone) => program.evaluate({ zone }) !== null;
  const database = readFileSync('/usr/share/zoneinfo/tzdata.zi', 'utf8');
  const names = [...database.matchAll(/^(?:Z|L \S+) (\S+)/gm)].map(([, name]) => name);
  assert.ok(names.length > 500);
  // The system may know a city that is newer than Node.
  const cities = new Set(Intl.supportedValuesOf('timeZone'));
  const isNewer = (name) => /^(Africa|America|Asia|Europe|Pacific)\//.test(name) &&
    !cities.has(name) && !accepts(name);
  assert.ok(names.filter(isNewer).length < 3);
  assert.deepEqual(names.filter((name) => !isNewer(name) && !accepts(name)), []);

  const capitalised = (name) => name.toLowerCase().replace(/\b[a-z]/g, (c) => c.toUpperCase());
  const aliases = ('ACT AET AGT ART AST BET BST CAT CNT CST CTT EAT ECT IET IST JST MIT NET NST ' +
    'PLT PNT PRT PST SST VST SystemV/EST5 US/Pacific-New Canada/East-Saskatchewan').split(' ');
  const others = [...names, ...aliases].flatMap((name) =>
    [name, name.toUpperCase(), capitalised(name)]).filter((name) => !names.includes(name));
  assert.deepEqual(others.filter(accepts), []);
  assert.throws(() => exp(['format-time', 0, 'BST']), /needs a zone such as .* "BST"/);
});

test('an old code for a language or a region gives what Intl gives', () => {
  for (const locale of ['ger', 'fre', 'cmn', 'es-484', 'deu-CH', 'iw', 'sh']) {
    const intl = new Intl.NumberFormat(locale, { style: 'currency', currency: 'USD' });
    assert.equal(exp(['number-format', 1234567.5, { locale, currency: 'USD' }]),
      intl.format(1234567.5), locale);
  }
});
