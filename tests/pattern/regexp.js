// Reads lines of {pattern, flags, text}, and writes for each what the five operators should give,
// or null if the pattern is not valid. With the argument "sets", it writes only what find-all
// should give.
'use strict';

const fs = require('fs');

// V8 also tries to match between the halves of a surrogate pair, which the standard does not allow.
// So this takes each start in turn, as the standard's RegExpBuiltinExec does.
function allMatches(sticky, text) {
  const matches = [];
  for (let at = 0; at <= text.length;) {
    sticky.lastIndex = at;
    const match = sticky.exec(text);
    if (match) matches.push(match);
    at += (match && match[0].length) || (text.codePointAt(at) > 0xffff ? 2 : 1);
  }
  return matches;
}

function substitute(text, matches) {
  let result = '';
  let done = 0;
  for (const match of matches) {
    result += `${text.slice(done, match.index)}<${match[0]}>`;
    done = match.index + match[0].length;
  }
  return result + text.slice(done);
}

// A subclass makes split() take each start in turn too. It puts groups between the pieces.
function split(pattern, flags, text) {
  const stride = new RegExp(`|${pattern}`, flags).exec('').length;
  const regexp = new (class extends RegExp {})(pattern, flags);
  return text.split(regexp).filter((_, index) => index % stride === 0);
}

function answers({ pattern, flags, text }) {
  let sticky;
  try {
    sticky = new RegExp(pattern, `${flags}uy`);
  } catch (error) {
    return null;
  }
  const matches = allMatches(sticky, text);
  return [matches.length > 0, matches.length ? [...matches[0]] : null, matches.map(([all]) => all),
    substitute(text, matches), split(pattern, `${flags}u`, text)];
}

function members({ pattern, flags, text }) {
  return text.match(new RegExp(pattern, `${flags}ug`)) || [];
}

const answer = process.argv[2] === 'sets' ? members : answers;
const lines = fs.readFileSync(0, 'utf8').split('\n').filter(Boolean);
console.log(lines.map((line) => JSON.stringify(answer(JSON.parse(line)))).join('\n'));
