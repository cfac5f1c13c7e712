"""Random directives, which must not change what a program prints."""

import re
import zlib

# Strings and line comments are matched only so that nothing is written into them.
PLACES = re.compile(r"""("(?:\\.|[^"\\])*"|\(\*\).*)"""
                    r"|(?:\b(?:fun|and|val)\b|(?<=\()[A-Za-z][\w.]* )(?=(.{0,20}))")
CHOICES = ["(*#inline*) "] * 2 + ["(*#noinline*) "] + [""] * 3


def with_directives(text: str) -> str:
    """Each choice follows from the text after it, so most stay while a program is shrunk."""
    def direct(place: re.Match[str]) -> str:
        return "" if place[1] else CHOICES[zlib.crc32(place[2].encode()) % len(CHOICES)]

    return PLACES.sub(lambda place: direct(place) + place[0], text)
