/*
 * Converts between JavaScript values and arrexp_value: a type, a length, and a number or an
 * address.
 */
import { Fields, Items, Shallow, WORTH_SHARING, deeper, isItems, members, shallow } from './json';
import type { Scratch } from './scratch';
import type { Value } from './types';
import { Address, bytes, readText, view } from './wasm';

/** As arrexp_type. */
export enum Type { Missing, Null, Boolean, Number, String, Array, Object, Error, Integer }

export const VALUE_SIZE = 16;
const MEMBER_SIZE = 2 * VALUE_SIZE;
const CONTAINER_SIZE = 32; // what the library charges, besides the contents
const LENGTH = 4;
const PAYLOAD = 8;
const NINE = 0x39;
const SAMPLED_CHARACTERS = 16;
const LARGEST_INDEX = 2 ** 32 - 2;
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

function writeArray(scratch: Scratch, address: Address, array: Items, depth: number): void {
  const { length } = array;
  const items = scratch.reserve(length * VALUE_SIZE);
  for (let i = 0; i < length; i++) {
    const item = array[i];
    writeValue(scratch, items + i * VALUE_SIZE, shallow(item) ?? null, item, depth);
  }
  put(address, Type.Array, length, items);
}

function writeObject(scratch: Scratch, address: Address, object: Fields, depth: number): void {
  const present = members(object);
  const first = scratch.reserve(present.length * MEMBER_SIZE);
  for (let i = 0; i < present.length; i++) {
    const member = present[i];
    writeValue(scratch, first + i * MEMBER_SIZE, member[0]);
    writeValue(scratch, first + i * MEMBER_SIZE + VALUE_SIZE, member[1], member[2], depth);
  }
  put(address, Type.Object, present.length, first);
}

function writeString(scratch: Scratch, address: Address, text: string): void {
  const first = scratch.addString(text);
  put(address, Type.String, scratch.length, first);
}

/** V8 hashes a very long string by its length alone, so a Map of many would be slow. */
function sampleOf(text: string): string {
  const step = text.length / SAMPLED_CHARACTERS;
  const sample = Array.from({ length: SAMPLED_CHARACTERS }, (_, i) => text[Math.floor(i * step)]);
  return `${text.length}${sample.join('')}${text.slice(-SAMPLED_CHARACTERS)}`;
}

/**
 * Writes a large value only once, however often it occurs, so that the copy is in proportion to the
 * original. The library then charges for each occurrence that it reads.
 */
function writeShared(scratch: Scratch, address: Address, value: string | Items | Fields,
  source: unknown, depth: number): void {
  const key = typeof value === 'string' ? sampleOf(value) : source;
  const earlier = scratch.copies?.get(key);
  if (earlier && earlier[0] === source) {
    bytes().copyWithin(address, earlier[1], earlier[1] + VALUE_SIZE);
    return;
  }
  const start = scratch.used;
  if (typeof value === 'string') writeString(scratch, address, value);
  else if (isItems(value)) writeArray(scratch, address, value, deeper(depth));
  else writeObject(scratch, address, value, deeper(depth));
  if (scratch.used - start >= WORTH_SHARING) {
    (scratch.copies ??= new Map()).set(key, [source, address]);
  }
}

/**
 * Writes an arrexp_value. The strings and containers that it points to go in the scratch arena.
 * `source` is the value as it was before shallow().
 */
export function writeValue(scratch: Scratch, address: Address, value: Shallow,
  source: unknown = value, depth = 0): void {
  if (typeof value === 'number') {
    put(address, Type.Number, 0, 0).setFloat64(address + PAYLOAD, value, true);
  } else if (typeof value === 'string' && value.length < WORTH_SHARING) {
    writeString(scratch, address, value);
  } else if (typeof value === 'boolean') {
    put(address, Type.Boolean, 0, value ? 1 : 0);
  } else if (typeof value === 'bigint') {
    writeInteger(address, value);
  } else if (value === undefined || value === null) {
    put(address, value === null ? Type.Null : Type.Missing, 0, 0);
  } else {
    writeShared(scratch, address, value, source, depth);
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

/** Writes an array that no memory limit allows, so that the library fails with its own error. */
export function writeOversized(address: Address): void {
  put(address, Type.Array, LARGEST_INDEX, 0);
}

/**
 * Takes from `room` the size of a copy of what some values point to, counted as the library counts
 * memory. A copy repeats whatever they share. This stops as soon as the room is negative.
 */
export function roomAfter(first: Address, count: number, room: number): number {
  const memory = view();
  for (let at = first; at < first + count * VALUE_SIZE && room >= 0; at += VALUE_SIZE) {
    const type = memory.getUint32(at, true);
    const length = memory.getUint32(at + LENGTH, true);
    if (type === Type.String) {
      room -= length;
    } else if (type === Type.Array || type === Type.Object) {
      const values = type === Type.Array ? length : 2 * length;
      room -= CONTAINER_SIZE + values * VALUE_SIZE;
      room = roomAfter(memory.getUint32(at + PAYLOAD, true), values, room);
    }
  }
  return room;
}

export function readValues(first: Address, count: number): Value[] {
  const values = new Array(count); // push() would leave room for 17 items in an array of one
  for (let i = 0; i < count; i++) values[i] = readValue(first + i * VALUE_SIZE);
  return values;
}

/** Given the key "1000", V8 makes room for 1,500 items, unless the object has had a huge index. */
function makeSparse(object: Record<number, Value>): void {
  object[LARGEST_INDEX] = null;
  delete object[LARGEST_INDEX];
}

function readObject(first: Address, count: number): Value {
  const object = {};
  let isSparse = false;
  for (let at = first; at < first + count * MEMBER_SIZE; at += MEMBER_SIZE) {
    const key = readValue(at) as string;
    if (!isSparse && key.charCodeAt(0) <= NINE && Number(key) > 4 * count) {
      makeSparse(object);
      isSparse = true;
    }
    setMember(object, key, readValue(at + VALUE_SIZE));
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
