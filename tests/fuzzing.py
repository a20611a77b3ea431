"""Bounded, seeded mutation runs: a damaged file must end in a result or an InputError."""

import io
import random
import re
import zipfile
from collections import Counter

from tieline.errors import InputError

SNIPPETS = [
    *(bytes([byte]) for byte in b"\"',;\t\n\r #%-.0<>&[]{}():\\\0\xff\x80"),
    *(
        text.encode()
        for text in ("", "e999", "nan", "inf", "9" * 40, "1,234", "−", "²", "٣", "\ufeff", "\u2028")
    ),
]
_WORD = re.compile(rb"[\w.]+")


def mutated(data, generator):
    """With one to three faults: bytes, words or lines changed, dropped or repeated, or the end cut off."""
    for _ in range(generator.randint(1, 3)):
        at, kind = generator.randrange(len(data) + 1), generator.random()
        if kind < 0.3:
            data = data[:at] + generator.choice(SNIPPETS) + data[at + generator.randint(0, 3) :]
        elif kind < 0.4:
            data = data[:at] + generator.randbytes(1) + data[at + 1 :]
        elif kind < 0.75 and (words := list(_WORD.finditer(data, max(0, at - 200), at + 200))):
            word = generator.choice(words)
            other = generator.choice([generator.choice(words)[0], generator.choice(SNIPPETS)])
            data = data[: word.start()] + other + data[word.end() :]
        elif kind < 0.95 and (lines := data.splitlines(keepends=True)):
            line = lines.pop(generator.randrange(len(lines)))
            for _ in range(generator.randint(0, 2)):
                lines.insert(generator.randrange(len(lines) + 1), line)
            data = b"".join(lines)
        else:
            data = data[:at]
    return data


def with_parts(archive, change):
    """A zip archive with each part passed through `change(name, data)`."""
    packed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(archive)) as old,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for name in old.namelist():
            new.writestr(name, change(name, old.read(name)))
    return packed.getvalue()


def mutated_inside(archive, generator):
    """A workbook with one part mutated, since a fault in its packed bytes only fails the checksum."""
    chosen = generator.choice(zipfile.ZipFile(io.BytesIO(archive)).namelist())
    return with_parts(archive, lambda name, data: mutated(data, generator) if name == chosen else data)


def fuzz(read, samples, runs, seed=1, mutate=mutated):
    """Calls `read(data)` on mutated `samples`, and counts how many were "read" and how many "refused"."""
    outcomes = Counter()
    for run in range(runs):
        generator = random.Random(f"{seed} {run}")
        data = mutate(generator.choice(samples), generator)
        try:
            read(data)
        except InputError as error:
            problems = error.problems
        except Exception as error:
            error.add_note(f"Run {run} of seed {seed}: {data[:2000]!r}")
            raise
        else:
            outcomes["read"] += 1
            continue
        assert problems, data
        assert all(p.message and p.remedy and (p.file or p.key is not None) for p in problems), problems
        outcomes["refused"] += 1
    return outcomes
