/*
 * Converts between JavaScript values and arrexp_value: a type, a length, and a number or an
 * address.
 */
import { Fields, Shallow, deeper, members, shallow } from './json';
import type { Scratch } from './scratch';
import type { Value } from './types';
import { Address, readText, view } from './wasm';

/** As arrexp_type. */
export enum Type { Missing, Null, Boolean, Number, String, Array, Object, Error, Integer }

export const VALUE_SIZE = 16;
const MEMBER_SIZE = 2 * VALUE_SIZE;
const LENGTH = 4;
const PAYLOAD = 8;
const LARGEST_EXACT = 2n ** 53n;

export function typeAt(address: Address): Type {
  return view().getUint32(address, true);
}

function put(address: Address, type: Type, length: number, payload: number): DataView {
  const memory = view();
  memory.setUint32(address, type, true);
  memory.setUint32(address + LENGTH, length, true);
  memory.setUint32(address + PAYLOAD, payload, true);
  memory.setUint32(address + PAYLOAD + 4, 0, true);
  return memory;
}

function writeInteger(address: Address, integer: bigint): void {
  const magnitude = integer < 0 ? -integer : integer;
  if (magnitude <= LARGEST_EXACT) {
    put(address, Type.Number, 0, 0).setFloat64(address + PAYLOAD, Number(integer), true);
  } else {
    put(address, Type.Integer, Number(integer < 0), 0)
      .setBigUint64(address + PAYLOAD, magnitude, true);
  }
}

function writeArray(scratch: Scratch, address: Address, array: unknown[], depth: number): void {
  const { length } = array;
  const items = scratch.reserve(length * VALUE_SIZE);
  for (let i = 0; i < length; i++) {
    writeValue(scratch, items + i * VALUE_SIZE, shallow(array[i]) ?? null, depth);
  }
  put(address, Type.Array, length, items);
}

function writeObject(scratch: Scratch, address: Address, object: Fields, depth: number): void {
  const present = members(object);
  const first = scratch.reserve(present.length * MEMBER_SIZE);
  for (let i = 0; i < present.length; i++) {
    writeValue(scratch, first + i * MEMBER_SIZE, present[i][0], depth);
    writeValue(scratch, first + i * MEMBER_SIZE + VALUE_SIZE, present[i][1], depth);
  }
  put(address, Type.Object, present.length, first);
}

/** Writes an arrexp_value. The strings and containers that it points to go in the scratch arena. */
export function writeValue(scratch: Scratch, address: Address, value: Shallow, depth = 0): void {
  if (typeof value === 'number') {
    put(address, Type.Number, 0, 0).setFloat64(address + PAYLOAD, value, true);
  } else if (typeof value === 'string') {
    const text = scratch.addString(value);
    put(address, Type.String, scratch.length, text);
  } else if (typeof value === 'boolean') {
    put(address, Type.Boolean, 0, value ? 1 : 0);
  } else if (typeof value === 'bigint') {
    writeInteger(address, value);
  } else if (value === undefined || value === null) {
    put(address, value === null ? Type.Null : Type.Missing, 0, 0);
  } else if (Array.isArray(value)) {
    writeArray(scratch, address, value, deeper(depth));
  } else {
    writeObject(scratch, address, value, deeper(depth));
  }
}

/** Sets an own member. Plain assignment would treat the key "__proto__" as the prototype. */
export function setMember<T>(object: Record<string, T>, key: string, value: T): void {
  if (key in object) {
    const property = { value, enumerable: true, writable: true, configurable: true };
    Object.defineProperty(object, key, property);
  } else {
    object[key] = value;
  }
}

export function readValues(first: Address, count: number): Value[] {
  const values = [];
  for (let i = 0; i < count; i++) values.push(readValue(first + i * VALUE_SIZE));
  return values;
}

function readObject(first: Address, count: number): Value {
  const object = {};
  for (let at = first; at < first + count * MEMBER_SIZE; at += MEMBER_SIZE) {
    setMember(object, readValue(at) as string, readValue(at + VALUE_SIZE));
  }
  return object;
}

export function readValue(address: Address): Value {
  const memory = view();
  const length = memory.getUint32(address + LENGTH, true);
  const payload = address + PAYLOAD;
  switch (memory.getUint32(address, true)) {
    case Type.Boolean: return memory.getUint8(payload) !== 0;
    case Type.Number: return memory.getFloat64(payload, true);
    case Type.Integer: return memory.getBigUint64(payload, true) * (length ? -1n : 1n);
    case Type.String: return readText(memory.getUint32(payload, true), length);
    case Type.Array: return readValues(memory.getUint32(payload, true), length);
    case Type.Object: return readObject(memory.getUint32(payload, true), length);
    default: return null;
  }
}
