// assemble.js PAGE_SCRIPT WORKER_SCRIPT WASM NOTICES: prints the playground as one page.
'use strict';

const { createHash } = require('crypto');
const { readFileSync } = require('fs');

const [pagePath, workerPath, wasmPath, noticesPath] = process.argv.slice(2);
const read = (path) => readFileSync(path, 'utf8');
const hash = (text) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`;

function readScript(path) {
  const script = read(path);
  if (/<\/script|<!--/i.test(script)) throw new Error(`${path} would end its script element`);
  return script;
}

const parts = {
  style: read(`${__dirname}/style.css`),
  script: readScript(pagePath),
  worker: readScript(workerPath),
  engine: readFileSync(wasmPath, 'base64'),
  notices: read(noticesPath).replaceAll('&', '&amp;').replaceAll('<', '&lt;'),
};
// The page may run only its own script, and may fetch nothing.
parts.policy = [
  "default-src 'none'",
  `script-src ${hash(parts.script)} 'wasm-unsafe-eval'`,
  `style-src ${hash(parts.style)}`,
  'worker-src blob:',
  'img-src data:',
  "base-uri 'none'",
].join('; ');

process.stdout.write(
  read(`${__dirname}/index.html`).replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]));
