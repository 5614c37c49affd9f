// Every case of fixtures/ gives what it expects through the package, as text and as values.
'use strict';

const assert = require('node:assert/strict');
const { execFileSync } = require('node:child_process');
const { test } = require('node:test');
const { ArrexpError, compile } = require('arrexp');

const KINDS = [undefined, 'parse', 'build', 'data', 'runtime', 'limit', 'memory'];
const FLAGS = { lenient: 0x100, check: 0x200, deferErrors: 0x400, denyWarnings: 0x1000 };
const WIDE_INTEGERS = 0x800;
const DENY_ALL_WARNINGS = 0x8000;

const bytesOf = (hex) => hex === null ? undefined : Buffer.from(hex, 'hex');
const textOf = (hex) => hex === null ? undefined : bytesOf(hex).toString();

const all = execFileSync(process.env.LIST_FIXTURES, { encoding: 'utf8', maxBuffer: Infinity })
  .trim().split('\n').map((line) => JSON.parse(line));

// The package always has 64-bit integers, and cannot be given an expression in invalid UTF-8.
const cases = all.filter(({ flags, expression }) =>
  flags & WIDE_INTEGERS && Buffer.from(textOf(expression)).equals(bytesOf(expression)));

function optionsOf(fixture, print) {
  const flags = Object.entries(FLAGS).map(([name, bit]) => [name, (fixture.flags & bit) !== 0]);
  return {
    ...Object.fromEntries(flags),
    ...fixture.flags & DENY_ALL_WARNINGS ? { denyWarnings: 'all' } : {},
    syntax: fixture.syntax,
    maxSteps: fixture.max_steps || undefined,
    maxMemory: fixture.max_memory || undefined,
    clock: 'now' in fixture ? () => fixture.now : null,
    print: fixture.sink ? print : undefined,
  };
}

function run(fixture, evaluate) {
  let printed = '';
  let program;
  try {
    program = compile(textOf(fixture.expression), optionsOf(fixture, (text) => printed += text));
    return { results: evaluate(program), printed };
  } catch (error) {
    if (!(error instanceof ArrexpError)) throw error;
    return { results: [error], printed };
  } finally {
    if (program) program.free();
  }
}

function checkPlace(error, wanted) {
  assert.equal(error.kind, KINDS[wanted.kind], error.message);
  if (wanted.line) assert.deepEqual([error.line, error.column], [wanted.line, wanted.column]);
  if (wanted.pointer !== null) assert.equal(error.pointer, textOf(wanted.pointer));
}

function checkPhrases({ message }, wanted) {
  let at = 0;
  for (const phrase of (textOf(wanted.text) || '').split(' ... ')) {
    at = message.indexOf(phrase, at);
    assert.ok(at >= 0, `"${phrase}" is not in: ${message}`);
    at += phrase.length;
  }
}

function checkNear(got, wanted) {
  assert.ok(Math.abs(got / wanted - 1) < 1e-15, `${got} is not near ${wanted}`);
}

function checkAsText(fixture) {
  const { results, printed } =
    run(fixture, (program) => program.evaluateAllJson(bytesOf(fixture.data)));
  assert.equal(results.length, fixture.results.length, String(results));
  assert.equal(printed, JSON.parse(textOf(fixture.printed) || '""'));
  fixture.results.forEach((wanted, index) => {
    const got = results[index];
    if (wanted.kind) {
      checkPlace(got, wanted);
      checkPhrases(got, wanted);
    } else if (fixture.approximate) {
      checkNear(Number(got), Number(textOf(wanted.text)));
    } else {
      assert.equal(String(got), textOf(wanted.text));
    }
  });
}

/** What JSON.parse() makes of a result's text. */
function asParsed(value) {
  const rounded = (_, part) => typeof part === 'bigint' ? Number(part) : part;
  return JSON.parse(JSON.stringify(value, rounded));
}

function checkAsValues(fixture) {
  const data = fixture.data === null ? undefined : JSON.parse(textOf(fixture.data));
  const { results } = run(fixture, (program) => program.evaluateAll(data));
  assert.equal(results.length, fixture.results.length, String(results));
  fixture.results.forEach((wanted, index) => {
    const got = results[index];
    if (wanted.kind) return checkPlace(got, wanted);
    assert.ok(!(got instanceof Error), got);
    const value = JSON.parse(textOf(wanted.text));
    return fixture.approximate ? checkNear(got, value) : assert.deepEqual(asParsed(got), value);
  });
}

/** Whether JSON.parse() keeps all of the data. An object puts keys that are numbers first. */
function fitsValues({ data, data_fits_values: fits }) {
  return data === null || (fits && !/^\uFEFF|"\d+"\s*:/.test(textOf(data)));
}

/** Whether the case meets one of the three ways in which the manual says that Intl differs. */
function differsByHost({ expression, data }, failure) {
  const abbreviates = `${textOf(expression)}${textOf(data)}`.includes('%Z');
  return (abbreviates && /[-+]\d\d:\d\d/.test(failure)) ||
    /^"did you mean .* the host has no zone/.test(failure) ||
    failure.includes('at most 20 fraction digits');
}

function checkEach(t, chosen, check) {
  const failures = [];
  let passed = 0;
  for (const fixture of chosen) {
    try {
      check(fixture);
      passed++;
    } catch (error) {
      if (!differsByHost(fixture, error.message)) {
        failures.push(`${fixture.place}: ${error.message.slice(0, 400)}`);
      }
    }
  }
  assert.ok(!failures.length, failures.join('\n'));
  assert.ok(passed > all.length * 0.85, `only ${passed} of ${all.length} cases passed`);
  t.diagnostic(`${passed} of ${all.length} cases`);
}

test('the fixtures pass as JSON text', (t) => checkEach(t, cases, checkAsText));

test('the fixtures pass as values', (t) => checkEach(t, cases.filter(fitsValues), checkAsValues));
