/* Supplies the module with timezones and number formats, from the JavaScript engine's Intl. */
import { Address, readCString, readText, view, writeText } from './wasm';

/** Names that Intl accepts, but that IANA's database does not have. "BST" would be Bangladesh. */
const ICU_ALIAS = new RegExp('^(SystemV/.*|US/Pacific-New|Canada/East-Saskatchewan|ACT|AET|AGT|' +
  'ART|AST|BET|BST|CAT|CNT|CST|CTT|EAT|ECT|IET|IST|JST|MIT|NET|NST|PLT|PNT|PRT|PST|SST|VST)$', 'i');

/** The words of IANA's names that are not a capital followed by small letters. */
const IRREGULAR_WORDS = ('ACT BajaNorte BajaSur CDT CET CHAT ComodRivadavia CST DeNoronha ' +
  'DumontDUrville EasterIsland EDT EET EST GB GMT HST IN LHI McMurdo MDT MET MST NSW NZ PDT PRC ' +
  'PST ROC ROK SU UCT US UTC WET au es of').split(' ');

/** Holds only valid names, so it cannot grow beyond the timezones that Intl has. */
const zones = new Map<string, Intl.DateTimeFormat>();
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

function ianaSpelling(name: string): string {
  return name.toLowerCase().replace(/[a-z]+/g, (word) =>
    IRREGULAR_WORDS.find((irregular) => irregular.toLowerCase() === word) ??
      word[0].toUpperCase() + word.slice(1));
}

/** Accepts only IANA's names, in their own case, so that what works here also works in C. */
function openZone(name: string): Intl.DateTimeFormat | undefined {
  if (ICU_ALIAS.test(name)) return undefined;
  const timeZone = name === 'Factory' ? 'UTC' : name; // the one name of IANA's that Intl lacks
  const settings = { timeZone, timeZoneName: 'longOffset', second: 'numeric' } as const;
  const format = unlessRefused(() => new Intl.DateTimeFormat('en-US', settings));
  if (!format) return undefined;
  // For an alias, Intl may give the name that it stands for, which says nothing about its case.
  const resolved = format.resolvedOptions().timeZone;
  const spelling = resolved.toLowerCase() === name.toLowerCase() ? resolved : ianaSpelling(name);
  return name === spelling ? format : undefined;
}

function findZone(name: string): Intl.DateTimeFormat | undefined {
  const zone = zones.get(name) ?? openZone(name);
  if (zone) zones.set(name, zone);
  return zone;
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
