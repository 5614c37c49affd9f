// The playground and the package, in headless Chromium.
/* eslint-env browser */
'use strict';

const assert = require('node:assert/strict');
const fs = require('node:fs');
const http = require('node:http');
const { after, before, test } = require('node:test');
const { pathToFileURL } = require('node:url');
const { syntaxes } = require('arrexp');
const { chromium } = require('playwright-core');

const { BUILD, ROOT } = process.env;
const PLAYGROUND = pathToFileURL(`${BUILD}/playground.html`).href;
const RUNAWAY = '["map", ["range", 0, 9999], "a", ["sum", ["map", ["range", 0, 9999], "b", "$a"]]]';

let browser;
before(async () => {
  browser = await chromium.launch({ executablePath: '/usr/bin/chromium' });
});
after(() => browser.close());

const answered = (page) => page.waitForSelector('#answer[aria-busy=false]');
const text = (page, id) => page.textContent(`#${id}`);
const focused = (page) => page.evaluate(() => document.activeElement.id);
const shoot = (page, name) => page.screenshot({ path: `${BUILD}/${name}.png`, fullPage: true });

async function traced(page) {
  await page.waitForSelector('#trace:not(:empty)');
  return text(page, 'trace');
}

async function enter(page, expression, data = '') {
  await page.fill('#expression', expression);
  await page.fill('#data', data);
  await answered(page);
}

/** Defines a test with its own offline page, which must not log an error or fetch anything. */
function onPlayground(name, steps, settings = {}) {
  test(name, async () => {
    const context = await browser.newContext(
      { offline: true, viewport: { width: 1100, height: 640 }, ...settings });
    const faults = [];
    context.on('request', (request) => /^(file|blob|data):/.test(request.url()) ||
      faults.push(request.url()));
    context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
    context.on('weberror', (error) => faults.push(error.error()));
    try {
      const page = await context.newPage();
      await page.goto(PLAYGROUND);
      await answered(page);
      await steps(page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}

onPlayground('it opens on gallons an hour, traced and emitted', async (page) => {
  assert.equal(await text(page, 'result'), '"79.3 gallon/hour"');
  assert.match(await traced(page), /^ +\$value => 5$/m);
  assert.deepEqual(JSON.parse(await text(page, 'emitted')),
    require(`${ROOT}/fixtures/examples/gallons.json`));
  await shoot(page, 'opening');
});

onPlayground('each example works, and each syntax has one', async (page) => {
  const seen = new Set();
  for (const title of (await page.locator('#example option').allTextContents()).slice(1)) {
    await page.selectOption('#example', title);
    await answered(page);
    seen.add(await page.inputValue('#syntax'));
    assert.equal(await text(page, 'problems') !== '', title.includes('mistake'), title);
    assert.equal(await text(page, 'result') === '', title.includes('mistake'), title);
  }
  assert.deepEqual([...seen].sort(), syntaxes().map(({ name }) => name).sort());
  await page.selectOption('#example', 'A spreadsheet formula');
  await answered(page);
  await traced(page);
  await shoot(page, 'formula');
});

onPlayground('errors and warnings are marked in the text', async (page) => {
  await page.selectOption('#example', 'A mistake or two');
  await answered(page);
  assert.equal(await page.textContent('#expression-marks .error'), '"$mesage"');
  assert.equal(await page.locator('#expression-marks .warning').count(), 1);
  assert.match(await text(page, 'problems'), /did you mean 'message'/);
  await traced(page);
  await shoot(page, 'mistakes');
  await enter(page, '"$a"', '{"😀é": oops}');
  assert.equal(await page.textContent('#data-marks .error'), 'oops');
  assert.equal(await page.locator('#expression-marks mark').count(), 0);
}, { colorScheme: 'dark' });

onPlayground('a formula that does not build keeps its line among the others', async (page) => {
  await page.selectOption('#syntax', 'dala');
  await enter(page, '1\nNOPE(2)\n3');
  assert.equal(await text(page, 'result'), '1\n(error)\n3');
  assert.equal(await traced(page), '1\nerror\n3');
});

onPlayground('it works by keyboard alone', async (page) => {
  const { keyboard } = page;
  for (const id of ['example', 'syntax', 'lenient', 'share', 'expression']) {
    await keyboard.press('Tab');
    assert.equal(await focused(page), id);
    if (id === 'syntax') await keyboard.press('ArrowDown');
  }
  await keyboard.press('Control+A');
  await keyboard.type('$value * 3');
  await answered(page);
  assert.equal(await text(page, 'result'), '15');

  await keyboard.type(' + $nope');
  await answered(page);
  for (const key of ['Tab', 'Tab', 'Enter']) await keyboard.press(key);
  assert.equal(await focused(page), 'expression');
  await keyboard.type('1'); // in place of the failing part, which is now selected
  await answered(page);
  assert.equal(await text(page, 'result'), '16');
});

onPlayground('a link holds the state', async (page) => {
  const expression = '["concat", ["+", "$a", 1], "&#% é😀+"]';
  await page.check('#lenient');
  await enter(page, expression, '{"a":\n true}');
  await page.click('#share');
  await page.waitForSelector('#shared:not(:empty)');
  const link = await page.evaluate(() => navigator.clipboard.readText());
  assert.equal(link, page.url());
  const other = await page.context().newPage();
  await other.goto(link);
  await answered(other);
  assert.equal(await other.inputValue('#expression'), expression);
  assert.equal(await text(other, 'result'), '"2&#% é😀+"');

  await other.goto(`${PLAYGROUND}#syntax=nope&expression=7&data=&%E0%`);
  await other.waitForFunction(() => document.getElementById('result').textContent === '7');
}, { permissions: ['clipboard-read', 'clipboard-write'] });

onPlayground('links that a release made still open', async (page) => {
  const links = fs.readFileSync(`${ROOT}/tests/compat/2/bindings/links.jsonl`, 'utf8');
  for (const line of links.trim().split('\n')) {
    const { fragment, ...expected } = JSON.parse(line);
    await page.goto('about:blank');
    await page.goto(PLAYGROUND + fragment);
    await answered(page);
    assert.deepEqual({
      syntax: await page.inputValue('#syntax'),
      lenient: await page.isChecked('#lenient'),
      expression: await page.inputValue('#expression'),
      data: await page.inputValue('#data'),
      result: await text(page, 'result'),
    }, expected);
  }
});

onPlayground('users\' text stays text', async (page) => {
  const markup = '</textarea></pre><img src=x><b id=made>&amp;';
  await enter(page, `["list", ["print", "$a"], ["error", "${markup}"]]`, `{"a": "${markup}"}`);
  await traced(page);
  for (const id of ['printed', 'problems', 'trace', 'emitted', 'expression-marks']) {
    assert.ok((await text(page, id)).includes(markup), id);
  }
  await enter(page, `"${markup}"`);
  await page.reload();
  await answered(page);
  assert.equal(await text(page, 'result'), `"${markup}"`);
  assert.equal(await page.locator('img, #made').count(), 0);
});

onPlayground('a runaway expression is stopped, and a huge result is cut', async (page) => {
  await enter(page, RUNAWAY);
  assert.match(await text(page, 'problems'), /passes the limit|stopped after/);
  await enter(page, '["range", 0, 500000]');
  assert.match(await text(page, 'result'), /^\[0,1,[^]{1,60000}and more$/);
});

onPlayground('a worker that never answers is replaced', async (page) => {
  const stall = () => page.workers().at(-1).evaluate(() => {
    self.onmessage = () => { for (;;); };
  });
  await traced(page);
  await stall();
  await page.fill('#expression', '1');
  await page.waitForURL(/expression=1&/);
  await enter(page, '2');
  assert.equal(await traced(page), '2');

  await stall();
  await enter(page, '3');
  assert.match(await text(page, 'problems'), /stopped after/);
  await enter(page, '4');
  assert.equal(await text(page, 'result'), '4');
});

onPlayground('it fits a narrow screen', async (page) => {
  await enter(page, `["list", "$${'long'.repeat(30)}", "$user-agent"]`, '{}');
  await traced(page);
  await shoot(page, 'narrow');
  for (const summary of await page.locator('summary').all()) await summary.click();
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
}, { viewport: { width: 320, height: 640 } });

test('a page imports the package, as the manual shows', async () => {
  const [, html] = /^```html\n([^]*?)^```$/m.exec(fs.readFileSync(`${ROOT}/docs/javascript.md`));
  const files = {
    '/': ['text/html', html],
    '/node_modules/arrexp/browser.mjs':
      ['text/javascript', fs.readFileSync('node_modules/arrexp/browser.mjs')],
    '/node_modules/arrexp/arrexp.wasm':
      ['application/wasm', fs.readFileSync('node_modules/arrexp/arrexp.wasm')],
  };
  const server = http.createServer(({ url }, response) => {
    const [type, body] = files[url] || ['text/plain'];
    response.writeHead(body ? 200 : 404, { 'Content-Type': type, Connection: 'close' }).end(body);
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  const page = await browser.newPage({ locale: 'fr-FR', timezoneId: 'Asia/Tokyo' });
  try {
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    assert.equal(await page.textContent('output:not(:empty)'), '79.3 gallon/hour');
    // The browser's own locale and timezone must not affect the results.
    assert.deepEqual(await page.evaluate(`import('/node_modules/arrexp/browser.mjs').then((m) =>
      m.exp(['list', ['number-format', 1234.5, { locale: 'zz' }], ['time-part', 0, 'hour']]))`),
    ['1,234.5', 0]);
  } finally {
    await page.close();
    server.close();
  }
});
