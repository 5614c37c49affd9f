/*
 * Views JavaScript values as JSON. The rules are JSON.stringify's, with two exceptions. A bigint is
 * a number, and a value that it would silently lose, such as a Map's entries, is refused.
 */
import { Unfit } from './errors';

export type Fields = Record<string, unknown>;

/** A value whose children have not been converted yet. Undefined means that it is absent. */
export type Shallow = undefined | null | boolean | number | bigint | string | unknown[] | Fields;

const DEEPEST = 1024; // the library's limit for data
const WIDE_LIMIT = 2n ** 64n;
const { hasOwnProperty, toString } = Object.prototype;

function shallowObject(object: object): Shallow {
  if (Array.isArray(object) || object.constructor === Object) return object as Fields;
  const tag = toString.call(object).slice('[object '.length, -1);
  if (tag === 'Object') return object as Fields;
  if (ArrayBuffer.isView(object) && tag !== 'DataView') return Array.from(object as Uint8Array);
  throw new Unfit(`an object of type ${tag}, which is no JSON value`);
}

export function shallow(value: unknown): Shallow {
  if (typeof value === 'object' && value !== null) {
    const { toJSON } = value as Fields;
    if (typeof toJSON === 'function') value = toJSON.call(value);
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
  if (!Array.isArray(parent)) {
    return hasOwnProperty.call(parent, key) ? shallow(parent[key]) : undefined;
  }
  const exists = /^(0|[1-9]\d*)$/.test(key) && Number(key) < parent.length;
  return exists ? shallow(parent[Number(key)]) ?? null : undefined;
}

export function members(object: Fields): [string, Shallow][] {
  const present: [string, Shallow][] = [];
  for (const key of Object.keys(object)) {
    const value = shallow(object[key]);
    if (value !== undefined) present.push([key, value]);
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

function spell(value: Shallow, depth: number): string {
  if (value === undefined || value === null) return 'null';
  if (typeof value === 'number') return spellNumber(value);
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object') return String(value);
  const inside = deeper(depth);
  const parts = [];
  if (Array.isArray(value)) {
    for (const item of value) parts.push(spell(shallow(item), inside));
    return `[${parts}]`;
  }
  for (const [key, item] of members(value)) {
    parts.push(`${JSON.stringify(key)}:${spell(item, inside)}`);
  }
  return `{${parts}}`;
}

export function stringify(value: unknown): string {
  return spell(shallow(value), 0);
}
