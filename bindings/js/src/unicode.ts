/* Unicode's properties and case mappings, for wasm/unicode.c, from RegExp and String. */
import { Address, readCString } from './wasm';

/** In the order of libunistring's bits. */
const CATEGORIES = ('Lu Ll Lt Lm Lo Mn Mc Me Nd Nl No Pc Pd Ps Pe Pi Pf Po Sm Sc Sk So Zs Zl Zp ' +
  'Cc Cf Cs Co Cn').split(' ');

/** How far from a letter its title case may lie: next to it, or 8 or 9 further on in Greek. */
const TITLE_DISTANCES = [0, 1, -1, 8, 9];

const PAGE_BITS = 8;

/** Memoises a function of code points, so that JavaScript is asked about each only once. */
function remembered(find: (code: number) => number): (code: number) => number {
  const pages: Int32Array[] = [];
  return (code) => {
    const page = pages[code >> PAGE_BITS] ??= new Int32Array(1 << PAGE_BITS).fill(-1);
    const at = code & page.length - 1;
    return page[at] < 0 ? page[at] = find(code) : page[at];
  };
}

const character = String.fromCodePoint;

function lower(code: number): number {
  return character(code).toLowerCase().codePointAt(0) as number;
}

function titleLetter(code: number): number | undefined {
  return TITLE_DISTANCES.map((distance) => code + distance).find((near) =>
    near >= 0 && near <= 0xFFFF && /\p{Lt}/u.test(character(near)) && lower(near) === lower(code));
}

/** JavaScript gives only the full mapping, which may be several characters. */
function upper(code: number): number {
  const full = [...character(code).toUpperCase()];
  return full.length === 1 ? full[0].codePointAt(0) as number : titleLetter(code) ?? code;
}

/** For each position in a full upper-case mapping, twice the character, plus 1 if more follow. */
const fullUpper = [0, 1, 2].map((index) => remembered((code) => {
  const full = [...character(code).toUpperCase()];
  return 2 * (full[index].codePointAt(0) as number) + Number(index + 1 < full.length);
}));

let categories: RegExp | undefined;

function categoryOf(code: number): number {
  categories ??= new RegExp(CATEGORIES.map((name) => `(\\p{${name}})`).join('|'), 'u');
  return 1 << (categories.exec(character(code)) ?? []).slice(1).findIndex(Boolean);
}

function categoriesNamed(name: string): number {
  const fits = (each: string) => name === 'LC' ? /L[ult]/.test(each) : each.startsWith(name);
  return CATEGORIES.reduce((mask, each, bit) => fits(each) ? mask | 1 << bit : mask, 0);
}

/** Gives undefined for an unknown property. Most of a refusal's time would go on a stack trace. */
function propertyRegex(property: string): RegExp | undefined {
  const frames: unknown = Reflect.get(Error, 'stackTraceLimit');
  if (frames) Reflect.set(Error, 'stackTraceLimit', undefined);
  try {
    return new RegExp(`\\p{${property}}`, 'u');
  } catch {
    return undefined;
  } finally {
    if (frames) Reflect.set(Error, 'stackTraceLimit', frames);
  }
}

/** Gives a number, from 1, to each name that RegExp accepts after the prefix in \p{...}. */
function catalog(prefix: string) {
  const names: string[] = [];
  const patterns: RegExp[] = [];
  return {
    find(address: Address): number {
      const name = readCString(address);
      if (!names.includes(name)) {
        const regex = propertyRegex(prefix + name);
        if (!regex) return 0;
        patterns.push(regex);
        names.push(name);
      }
      return names.indexOf(name) + 1;
    },
    has: (number: number, code: number) => number > 0 && patterns[number - 1].test(character(code)),
  };
}

const properties = catalog('');
const scripts = catalog('Script=');

export const unicodeImports = {
  upper: remembered(upper),
  lower: remembered(lower),
  title: remembered((code) => titleLetter(code) ?? upper(code)),
  fullUpper: (code: number, index: number): number => fullUpper[index](code),
  categoryOf: remembered(categoryOf),
  categoriesNamed: (name: Address): number => categoriesNamed(readCString(name)),
  findProperty: properties.find,
  hasProperty: properties.has,
  findScript: scripts.find,
  hasScript: scripts.has,
};
