/* Supplies the module with timezones and number formats, from the JavaScript engine's Intl. */
import { Address, readCString, readText, view, writeText } from './wasm';

interface Zone {
  format: Intl.DateTimeFormat;
  /** As Intl spells it. For an alias, this may be the name that it stands for. */
  name: string;
}

/** The keys are names in lower case, so the cache cannot grow beyond the zones that Intl has. */
const zones = new Map<string, Zone>();
const formats = new Map<number, Intl.NumberFormat>();
let lastFormat = 0;

/** Gives undefined if Intl refuses a name or a setting. */
function unlessRefused<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (thrown) {
    if (thrown instanceof RangeError) return undefined;
    throw thrown;
  }
}

function openZone(timeZone: string): Zone | undefined {
  const settings = { timeZone, timeZoneName: 'longOffset', second: 'numeric' } as const;
  const format = unlessRefused(() => new Intl.DateTimeFormat('en-US', settings));
  return format && { format, name: format.resolvedOptions().timeZone };
}

function findZone(name: string): Intl.DateTimeFormat | undefined {
  const key = name.toLowerCase();
  const zone = zones.get(key) ?? openZone(name);
  if (!zone) return undefined;
  zones.set(key, zone);
  // Intl accepts a name in the wrong case, but then the expression would work here and fail in C.
  return zone.name !== name && zone.name.toLowerCase() === key ? undefined : zone.format;
}

/** Reads the offset at the end of a text such as "7 GMT-04:56:02". Plain "GMT" means zero. */
function offsetSeconds(text: string): number {
  const [, sign, hours = 0, minutes = 0, seconds = 0] =
    /GMT([-+−])(\d+):(\d+)(?::(\d+))?/.exec(text) ?? [];
  return (sign === '+' ? 1 : -1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

export const intlImports = {
  zoneOffset(name: Address, time: number, seconds: Address): boolean {
    const zone = findZone(readCString(name));
    if (zone) view().setInt32(seconds, offsetSeconds(zone.format(time)), true);
    return zone !== undefined;
  },

  openFormat(language: Address, script: Address, region: Address, numbering: Address,
    currencyCode: Address, unitName: Address, percent: number, compact: number,
    leastPlaces: number, mostPlaces: number): number {
    const locale = [language, script, region].map(readCString).filter(Boolean).join('-');
    const [numberingSystem, currency, unit] =
      [numbering, currencyCode, unitName].map((text) => readCString(text) || undefined);
    const settings = {
      numberingSystem, currency, unit,
      style: currency ? 'currency' : unit ? 'unit' : percent ? 'percent' : 'decimal',
      notation: compact ? 'compact' : 'standard',
      minimumFractionDigits: leastPlaces < 0 ? undefined : leastPlaces,
      maximumFractionDigits: mostPlaces < 0 ? undefined : mostPlaces,
    } as const;
    // Without the second locale, an unknown one would fall back on the machine's locale.
    const format = unlessRefused(() => new Intl.NumberFormat([locale, 'en-US'], settings));
    if (!format) return 0;
    do lastFormat = lastFormat % 2 ** 30 + 1; while (formats.has(lastFormat));
    formats.set(lastFormat, format);
    return lastFormat;
  },

  closeFormat(format: number): void {
    formats.delete(format);
  },

  formatNumber(format: number, text: Address, length: number, out: Address, size: number): number {
    const digits = readText(text, length);
    const value = /^-?\d{16,}$/.test(digits) ? BigInt(digits) : Number(digits);
    return writeText((formats.get(format) as Intl.NumberFormat).format(value), out, size);
  },
};
