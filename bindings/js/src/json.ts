/*
 * Views JavaScript values as JSON. The rules are JSON.stringify's, with three exceptions. A bigint
 * is a number, a typed array or a Buffer is an array, and a value that it would silently lose, such
 * as a Map's entries, is refused.
 */
import { Unfit } from './errors';

export type Fields = Record<string, unknown>;

/** An array or a typed array. */
export type Items = ArrayLike<unknown>;

/** A value whose children have not been converted yet. Undefined means that it is absent. */
export type Shallow = undefined | null | boolean | number | bigint | string | Items | Fields;

/** From this many bytes, a value that occurs several times is converted only once. */
export const WORTH_SHARING = 1024;

const DEEPEST = 1024; // the library's limit for data
const WIDE_LIMIT = 2n ** 64n;
const { hasOwnProperty, toString } = Object.prototype;

export function isItems(object: object): object is Items {
  return Array.isArray(object) || (ArrayBuffer.isView(object) && 'length' in object);
}

function shallowObject(object: object): Shallow {
  if (object.constructor === Object || isItems(object)) return object as Fields | Items;
  const tag = toString.call(object).slice('[object '.length, -1);
  if (tag === 'Object') return object as Fields;
  throw new Unfit(`an object of type ${tag}, which is no JSON value`);
}

export function shallow(value: unknown): Shallow {
  if (typeof value === 'object' && value !== null) {
    const { toJSON } = value as Fields;
    if (typeof toJSON === 'function' && !ArrayBuffer.isView(value)) value = toJSON.call(value);
    if (typeof value === 'object' && value !== null) return shallowObject(value);
  }
  if (typeof value === 'bigint' && (value >= WIDE_LIMIT || value <= -WIDE_LIMIT)) {
    throw new Unfit('a bigint of more than 64 bits');
  }
  return typeof value === 'function' || typeof value === 'symbol' ? undefined : value as Shallow;
}

/** Gets an own member or an item, so that an expression cannot read `constructor` or `length`. */
export function child(parent: Shallow, key: string): Shallow {
  if (typeof parent !== 'object' || parent === null) return undefined;
  if (!isItems(parent)) {
    return hasOwnProperty.call(parent, key) ? shallow(parent[key]) : undefined;
  }
  const exists = /^(0|[1-9]\d*)$/.test(key) && Number(key) < parent.length;
  return exists ? shallow(parent[Number(key)]) ?? null : undefined;
}

/** The key of each member that is present, its value, and what that value was converted from. */
export function members(object: Fields): [string, Shallow, unknown][] {
  const present: [string, Shallow, unknown][] = [];
  for (const key of Object.keys(object)) {
    const source = object[key];
    const value = shallow(source);
    if (value !== undefined) present.push([key, value, source]);
  }
  return present;
}

/** Returns the depth of a container's children, and throws if that passes the limit. */
export function deeper(depth: number): number {
  if (depth < DEEPEST) return depth + 1;
  throw new Unfit(`a cycle, or passes the nesting limit of ${DEEPEST} levels`, true);
}

export function refuseUnlessFinite(number: number): void {
  if (!Number.isFinite(number)) throw new Unfit(`${number}, which is no JSON number`);
}

function spellNumber(number: number): string {
  refuseUnlessFinite(number);
  if (Object.is(number, -0)) return '-0';
  // In plain digits, a large number would be read as a 64-bit integer and come back as a bigint.
  return Math.abs(number) > 2 ** 53 ? number.toExponential() : String(number);
}

function spellScalar(value: Shallow): string {
  if (typeof value === 'number') return spellNumber(value);
  return typeof value === 'string' ? JSON.stringify(value) : String(value ?? null);
}

/**
 * Writes a value as JSON text of at most `longest` characters. A value that holds the same contents
 * many times over is refused in time that is linear in its own size.
 */
export function stringify(whole: unknown, longest: number): string {
  const spelt = new Map<unknown, string>();
  let length = 0;

  function count(characters: number): void {
    length += characters;
    if (length <= longest) return;
    throw new Unfit(`JSON text that passes the size limit of ${longest / 2 ** 20} MiB`, true);
  }

  function counted(text: string): string {
    count(text.length);
    return text;
  }

  function spellContainer(container: Items | Fields, depth: number): string {
    const start = length;
    const parts = isItems(container)
      ? Array.from(container, (item) => spell(shallow(item), item, depth))
      : members(container).map(([key, value, source]) =>
        counted(`${JSON.stringify(key)}:`) + spell(value, source, depth));
    // Unlike join(), concatenation does not copy long parts.
    const isLong = length - start > parts.length * WORTH_SHARING;
    const text = isLong ? parts.reduce((left, right) => `${left},${right}`) : parts.join();
    count(Math.max(parts.length, 1) + 1); // the commas and the brackets
    return isItems(container) ? `[${text}]` : `{${text}}`;
  }

  function spell(value: Shallow, source: unknown, depth: number): string {
    if (typeof value !== 'object' || value === null) return counted(spellScalar(value));
    const known = spelt.get(source);
    if (known) return counted(known);
    const text = spellContainer(value, deeper(depth));
    if (text.length >= WORTH_SHARING) spelt.set(source, text);
    return text;
  }

  return spell(shallow(whole), whole, 0);
}
