// Tests the package as it is installed: its size, its entry points, its types and its manual.
/* global WebAssembly */
'use strict';

const assert = require('node:assert/strict');
const { execFileSync, execSync } = require('node:child_process');
const fs = require('node:fs');
const { test } = require('node:test');
const { inspect } = require('node:util');

const { BUILD, ROOT } = process.env;
const manifest = require('arrexp/package.json');
const gallons = require(`${ROOT}/fixtures/examples/gallons.json`);

function run(command, ...args) {
  try {
    return execFileSync(command, args, { encoding: 'utf8' });
  } catch (error) {
    return assert.fail(`${error.message}\n${error.stdout}`);
  }
}

test('require() gives gallons an hour at once', () => {
  assert.equal(require('arrexp').exp(gallons, { value: 5 }), '79.3 gallon/hour');
});

test('so does import', () => {
  const source = `import { exp } from 'arrexp';
    console.log(exp(${JSON.stringify(gallons)}, { value: 5 }));`;
  assert.equal(run(process.execPath, '--input-type=module', '-e', source), '79.3 gallon/hour\n');
});

test('the manual\'s command installs it', () => {
  const [, path] = /`npm install (\S+)`/.exec(fs.readFileSync(`${ROOT}/docs/javascript.md`));
  const name = `arrexp-${manifest.version}.tgz`;
  fs.mkdirSync('app/dist', { recursive: true });
  fs.copyFileSync(`${BUILD}/${name}`, `app/dist/${name}`);
  // npm takes a path such as "dist/name" for a git repository, which must fail here.
  execSync(`npm install --prefix=. --offline --git=false ${path}`, { cwd: 'app' });
  assert.ok(fs.existsSync('app/node_modules/arrexp/arrexp.wasm'));
});

test('it is under 300 KB gzipped, with its notices and no dependency', (t) => {
  const { size } = fs.statSync(`${BUILD}/arrexp-${manifest.version}.tgz`);
  t.diagnostic(`${size} bytes`);
  assert.ok(size < 300000, `${size} bytes`);
  assert.deepEqual(fs.readdirSync('node_modules').filter((name) => name[0] !== '.'), ['arrexp']);
  const notices = fs.readFileSync('node_modules/arrexp/NOTICES', 'utf8');
  assert.match(notices, /Dave Gamble[^]*Rich Felker/);
});

test('the module can reach nothing of the system', () => {
  const module = new WebAssembly.Module(fs.readFileSync(require.resolve('arrexp/arrexp.wasm')));
  const sources = new Set(WebAssembly.Module.imports(module).map((each) => each.module));
  assert.deepEqual([...sources].sort(), ['host', 'intl', 'unicode']);
});

test('its types serve both kinds of module and released programs, and need no others', () => {
  for (const kind of 'cm') fs.copyFileSync('consumer.ts', `consumer.${kind}ts`);
  const frozen = fs.readdirSync('.').filter((name) => /^compat-.*\.mts$/.test(name));
  assert.ok(frozen.length > 0);
  run('tsc', '--noEmit', '--strict', '--target', 'es2020', '--lib', 'es2020', '--module', 'node16',
    'consumer.cts', 'consumer.mts', ...frozen);
});

/**
 * A page's `js` blocks are one program. A comment `// => TEXT` says what the line before the
 * semicolon gives, as Node's inspect() shows it.
 */
function checkExamples(path) {
  const blocks = [...fs.readFileSync(path, 'utf8').matchAll(/^```js\n([^]*?)^```$/gm)];
  let count = 0;
  const source = blocks.map((block) => block[1]).join('').replace(
    /^(.*);\s+\/\/ => (.*)$/gm, (_, code, shown) => {
      count++;
      return `check(${code}, ${JSON.stringify(shown)});`;
    });
  function check(value, shown) {
    assert.equal(inspect(value, { breakLength: Infinity, depth: null }), shown);
    count--;
  }
  assert.ok(count > 0);
  new Function('require', 'check', source)(require, check);
  assert.equal(count, 0, 'a line that shows a result was not reached');
}

test('the examples in the manual give what they show', () => {
  checkExamples(`${ROOT}/docs/javascript.md`);
  checkExamples('node_modules/arrexp/README.md');
});
