import type { State } from './messages';

const ORDER = `{
  "customer": {"name": "Ada", "tier": "gold"},
  "items": [{"sku": "bolt", "price": 0.4, "qty": 250},
            {"sku": "drill", "price": 129, "qty": 1}]
}`;

/** By title. The page opens with the first. */
export const EXAMPLES: Record<string, Omit<State, 'lenient'>> = {
  'Gallons an hour': {
    syntax: 'json',
    expression: `["concat",
  ["number-format",
    ["*", ["*", "$value", 0.2641722], 60],
    0, 1],
  " ", "gallon/hour"]`,
    data: '{"value": 5}',
  },
  'An order\'s total': {
    syntax: 'json',
    expression: `["number-format",
  ["sum", ["map", "$items", "item", ["*", "$item.price", "$item.qty"]]],
  {"locale": "de-DE", "currency": "EUR"}]`,
    data: ORDER,
  },
  'Time zones': {
    syntax: 'json',
    expression: `["map", "$offices", "zone",
  ["format-time", "$meeting", "$zone", "%a %H:%M"]]`,
    data: `{"meeting": "2026-03-01T22:30:00Z",
 "offices": ["America/New_York", "Europe/Berlin", "Asia/Tokyo"]}`,
  },
  'A pattern': {
    syntax: 'json',
    expression: String.raw`["capture", "$line", "^(\\w+) (/\\S*) (\\d{3})$"]`,
    data: '{"line": "GET /api/orders 503"}',
  },
  'A mistake or two': {
    syntax: 'json',
    expression: `["if", ["==", "status", "ok"],
  "fine",
  ["upcase", "$mesage"]]`,
    data: '{"status": "fault", "message": "pump stalled"}',
  },
  'A spreadsheet formula': {
    syntax: 'dala',
    expression: `IF($qty >= 10,
   ROUND($price * $qty * (1 - 15%), 2),
   $price * $qty) & " " & UPPER($currency)`,
    data: '{"price": 19.99, "qty": 12, "currency": "eur"}',
  },
  'A little Lisp': {
    syntax: 'elise',
    expression: '@let([x 6, y 7]\n  @println("multiplying")\n  @mul(x y))',
    data: '',
  },
  'A JSONLogic rule': {
    syntax: 'jsonlogic',
    expression: `{"and": [
  {"==": [{"var": "customer.tier"}, "gold"]},
  {"some": [{"var": "items"},
            {">": [{"var": "price"}, 100]}]}]}`,
    data: ORDER,
  },
};
