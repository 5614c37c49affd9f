// Reads a JSON array of [number as text, options], and prints what Intl.NumberFormat gives for
// each: a string, or null where it refuses the options.
'use strict';

const fs = require('fs');

function format([digits, options]) {
  const { locale = 'en-US', currency, unit, style, notation } = options;
  try {
    return new Intl.NumberFormat([locale, 'en-US'], {
      style: (currency && 'currency') || (unit && 'unit') || style,
      currency,
      unit,
      notation,
      minimumFractionDigits: options['min-fraction-digits'],
      maximumFractionDigits: options['max-fraction-digits'],
    }).format(/^-?\d{16,}$/.test(digits) ? BigInt(digits) : Number(digits));
  } catch (error) {
    if (error instanceof RangeError) return null;
    throw error;
  }
}

console.log(JSON.stringify(JSON.parse(fs.readFileSync(0, 'utf8')).map(format)));
