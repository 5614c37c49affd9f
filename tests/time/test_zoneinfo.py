"""Seeded times in every zone of the system give what Python's zoneinfo and datetime give."""
import calendar
import json
import os
import random
import subprocess
import unittest
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo, available_timezones

EPOCH = datetime(1970, 1, 1, tzinfo=timezone.utc)
MILLISECOND = timedelta(milliseconds=1)
HOUR, DAY, YEAR = 3_600_000, 86_400_000, 31_556_952_000
EXACT_UNITS = {"hour": HOUR, "minute": 60_000, "second": 1000, "millisecond": 1}
CALENDAR_UNITS = {"year": YEAR, "month": YEAR // 12, "week": 7 * DAY, "day": DAY}
UNITS = CALENDAR_UNITS | EXACT_UNITS
PATTERN = "%y %m %d %e %H %I %p %M %S %a %A %b %B %z %T %j %u %V %Z %%"
# The machine's own zone, "localtime", is not one that an expression can name.
ZONES = sorted(name for name in available_timezones() if name[0].isupper())


def local(time, zone):
    return (EPOCH + time * MILLISECOND).astimezone(zone)


def wall(time, zone):
    return local(time, zone).replace(tzinfo=None, fold=0)


def resolve(reading, zone):
    """With fold=0, Python takes the earlier of two times, and moves forward through a gap."""
    return (reading.replace(tzinfo=zone, fold=0) - EPOCH) // MILLISECOND


def first_time(low, high, holds):
    """Bisects for a time at which something starts to hold. It must hold at `high`."""
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


def add(time, amount, unit, zone):
    if unit in EXACT_UNITS or amount == 0:
        return time + amount * UNITS[unit]
    reading = wall(time, zone)
    if unit in ("week", "day"):
        return resolve(reading + amount * UNITS[unit] * MILLISECOND, zone)
    months = reading.year * 12 + reading.month - 1 + amount * (12 if unit == "year" else 1)
    year, month = months // 12, months % 12 + 1
    day = min(reading.day, calendar.monthrange(year, month)[1])
    return resolve(reading.replace(year, month, day), zone)


def between(start, end, unit, zone):
    step = 1 if end > start else -1
    amount = step * (abs(end - start) // UNITS[unit] + 3)
    while start != end and (add(start, amount, unit, zone) - end) * step > 0:
        amount -= step
    return amount if start != end else 0


def start_of(time, unit, zone):
    reading = wall(time, zone)
    midnight = datetime(reading.year, reading.month, reading.day)
    if unit in EXACT_UNITS:
        past = (reading - midnight) // MILLISECOND % UNITS[unit]
        start = reading - past * MILLISECOND
        if wall(time - past, zone) == start:
            return time - past
    else:
        start = {"year": midnight.replace(month=1, day=1), "month": midnight.replace(day=1),
                 "week": midnight - timedelta(reading.weekday()), "day": midnight}[unit]
    moved = resolve(start, zone)
    if wall(moved, zone) == start:
        return moved
    return first_time(moved - 2 * DAY, moved, lambda each: wall(each, zone) >= start)


def parts(moment):
    return {"year": moment.year, "month": moment.month, "day": moment.day, "hour": moment.hour,
            "minute": moment.minute, "second": moment.second,
            "millisecond": moment.microsecond // 1000, "weekday": moment.isoweekday(),
            "week": moment.isocalendar().week, "day-of-year": moment.timetuple().tm_yday}


def changes(rng, zone):
    """Some of the times at which a zone's offset changes, by its history and by its later rule."""
    for first, last in [(1800, 1970), (1900, 1950), (1940, 2000), (1970, 2037), (2000, 2037),
                        (2030, 2045), (2037, 9900)] * 2:
        low, high = sorted(rng.randrange((first - 1970) * YEAR, (last - 1970) * YEAR)
                           for _ in range(2))
        before = local(low, zone).utcoffset()
        if before != local(high, zone).utcoffset():
            yield first_time(low, high, lambda each: local(each, zone).utcoffset() != before)


def times(rng, zone):
    for change in changes(rng, zone):
        yield change - rng.randrange(2)
        yield change + rng.randrange(-2 * HOUR, 2 * HOUR)
        yield change + rng.randrange(-DAY, DAY)
    for _ in range(4):
        yield rng.randrange((50 - 1970) * YEAR, (9950 - 1970) * YEAR)


CALLS = [
    ["format-time", "$time", "$zone"],
    ["format-time", "$time", "$zone", PATTERN],
    ["parse-time", ["format-time", "$time", "$zone"]],
    ["parse-time", "$text", "$zone"],
    ["parse-time", "$text", "$zone", "%FT%T.%L"],
    ["time-part", "$time", "$part", "$zone"],
    ["start-of", "$time", "$unit", "$zone"],
    ["add-time", "$from", "$amount", "$unit", "$zone"],
    ["time-between", "$from", "$to", "$unit", "$zone"],
]


def case(rng, name, time):
    """A record, and what each of CALLS must give for it."""
    zone = ZoneInfo(name)
    moment = local(time, zone)
    part, unit = rng.choice(list(parts(moment))), rng.choice(list(UNITS))
    amount = rng.randint(-30, 30)
    # These two are shifted in local time, so that some fall in the gaps of daylight saving.
    reading = wall(time, zone) + rng.choice([0, 1, -1, HOUR, -HOUR]) * MILLISECOND
    start = add(time, -amount, unit, zone) + rng.choice([0, HOUR, -HOUR])
    end = time + rng.choice([0, 1, -1])
    iso = moment.isoformat(timespec="milliseconds")
    record = {"zone": name, "time": time, "part": part, "unit": unit, "amount": amount,
              "text": reading.isoformat(timespec="milliseconds"), "from": start, "to": end}
    return record, [iso.replace("+00:00", "Z") if name == "UTC" else iso, moment.strftime(PATTERN),
                    time, resolve(reading, zone), resolve(reading, zone), parts(moment)[part],
                    start_of(time, unit, zone), add(start, amount, unit, zone),
                    between(start, end, unit, zone)]


class EveryZone(unittest.TestCase):
    def test_the_operators_agree_with_python(self):
        self.assertGreater(len(ZONES), 300, "tzdata must be installed")
        rng = random.Random(1)
        cases = [case(rng, name, time) for name in ZONES for time in times(rng, ZoneInfo(name))]
        ran = subprocess.run(
            [os.environ["ARREXP"], "--lines", "-e", json.dumps(["list", *CALLS])], text=True,
            input="".join(json.dumps(record) + "\n" for record, _ in cases), capture_output=True,
            env={**os.environ, "TZ": "Asia/Kathmandu"})  # which must make no difference
        self.assertEqual((ran.returncode, ran.stderr), (0, ""))
        wrong = [f"{call} on {record} gave {ours}, not {theirs}"
                 for (record, wanted), line in zip(cases, ran.stdout.splitlines(), strict=True)
                 for call, ours, theirs in zip(CALLS, json.loads(line), wanted, strict=True)
                 if ours != theirs]
        self.assertFalse(wrong[:5], f"{len(wrong)} answers differ")
