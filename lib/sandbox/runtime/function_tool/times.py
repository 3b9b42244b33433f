"""Dates, times and durations, from ISO 8601 text or from seconds."""

import re
from datetime import date, datetime, time, timedelta, timezone
from typing import Any

from .scalars import parsed, text_of_format
from .shape import Shape

NUMBER = r"\d+(?:\.\d+)?"
DURATION = re.compile(
    rf"([+-]?)P(?=.)(?:({NUMBER})Y)?(?:({NUMBER})M)?(?:({NUMBER})W)?(?:({NUMBER})D)?"
    rf"(?:T(?:({NUMBER})H)?(?:({NUMBER})M)?(?:({NUMBER})S)?)?"
)
DAY = 86_400
SECONDS_IN = (365 * DAY, 30 * DAY, 7 * DAY, DAY, 3600, 60, 1)
CLOCK_DURATION = re.compile(rf"([+-]?)(?:(\d+) ?(?:d|days?),? ?)?(\d+):(\d\d)(?::({NUMBER}))?")
# A larger timestamp is in milliseconds.
MOST_SECONDS = 2e10


def is_number(value: Any) -> bool:
    return type(value) in (int, float)


def with_offset(text: str) -> str:
    """Python 3.10 does not read a final Z."""
    return re.sub("[Zz]$", "+00:00", text)


def to_datetime(value: Any) -> datetime:
    if is_number(value) or re.fullmatch(rf"-?{NUMBER}", value):
        stamp = float(value)
        return datetime.fromtimestamp(stamp / 1000 if abs(stamp) > MOST_SECONDS else stamp, timezone.utc)
    return datetime.fromisoformat(with_offset(value))


def to_date(value: Any) -> date:
    moment = to_datetime(value)
    if moment.time() != time():
        raise ValueError(value)
    return moment.date()


def to_time(value: Any) -> time:
    if is_number(value) and 0 <= value < DAY:
        return to_datetime(value).timetz()
    if ":" not in value:
        raise ValueError(value)
    return time.fromisoformat(with_offset(value))


def to_timedelta(value: Any) -> timedelta:
    if is_number(value):
        return timedelta(seconds=value)
    sign, *amounts = (DURATION.fullmatch(value) or CLOCK_DURATION.fullmatch(value)).groups()
    units = SECONDS_IN[-len(amounts) :]
    seconds = sum(float(amount or 0) * unit for amount, unit in zip(amounts, units, strict=True))
    return timedelta(seconds=-seconds if sign == "-" else seconds)


def duration_text(duration: timedelta) -> str:
    size = abs(duration)
    years, days = divmod(size.days, 365)
    seconds = f"{size.seconds % 60}.{size.microseconds:06}".rstrip("0").rstrip(".")
    day_part, time_part = (
        "".join(f"{amount}{unit}" for amount, unit in parts if float(amount))
        for parts in (
            [(years, "Y"), (days, "D")],
            [(size.seconds // 3600, "H"), (size.seconds // 60 % 60, "M"), (seconds, "S")],
        )
    )
    return f"{'-' * (duration.days < 0)}P{day_part}{'T' * bool(time_part)}{time_part}" if size else "PT0S"


TIMES: dict[Any, Shape] = {
    datetime: parsed(
        "datetime", text_of_format("date-time"), "a valid datetime, as in 2030-01-31T14:00:00Z", to_datetime
    ),
    date: parsed("date", text_of_format("date"), "a valid date, as in 2030-01-31", to_date),
    time: parsed("time", text_of_format("time"), "a valid time, as in 14:00:00", to_time),
    timedelta: parsed("time_delta", text_of_format("duration"), "a valid duration, as in PT1H30M", to_timedelta),
}
