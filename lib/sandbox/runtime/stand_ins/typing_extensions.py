"""Stands in where typing_extensions is not installed. Nearly all that tools take from it is in `typing`."""

import typing
from typing import *  # noqa: F403

IS_STAND_IN = True


def __getattr__(name: str) -> object:
    return getattr(typing, name)
