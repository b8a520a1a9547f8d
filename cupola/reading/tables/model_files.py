"""The text files of SAP2000 (.s2k) and STAAD (.std), as sheets with the titles of those programs' own tables."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from cupola.reading.tables.cells import Line, Sheet
from domemodel.errors import InputError
from domemodel.truss.model import MAX_MEMBERS

_PAIR = re.compile(r'(\w+)=(?:"([^"]*)"|(\S*))')
_STAAD_UNITS = {"MET": "m", "MMS": "mm", "MM": "mm", "CM": "cm", "FEE": "ft", "FT": "ft", "FOO": "ft", "INC": "in"}
_STAAD_BLOCKS = {"JOI COO": "Nodes", "MEM INC": "Members", "MEM PRO": "Member properties", "SUP": "Supports"}
_STAAD_TITLES = {
    "Nodes": ["Node", "X", "Y", "Z"],
    "Members": ["Beam", "Node A", "Node B"],
    "Member properties": ["Beam", "Section"],
    "Supports": ["Node", "UX", "UY", "UZ", "RX", "RY", "RZ"],
}
_STAAD_UNREAD = {"LOA": "Loads", "MEM REL": "Member releases", "MEM TEN": "Tension-only members", "MEM CAB": "Cables"}


def model_sheets(text: str, name: str) -> list[Sheet]:
    """None if the text is of neither program."""
    if re.match(r"(?:\s*\*.*\n)*\s*STAAD\s+(SPA|PLA|TRU|FLO)", text[:5000], re.IGNORECASE):
        return _StaadModel(name).read(text)
    if re.search(r'^TABLE: +"[^"\n]+" *\n +\w+=', text[:100_000], re.MULTILINE):
        return list(_sap_sheets(text, name))
    return []


def _sheet(file: str, title: str, lines: Sequence[Line], up_axis: str = "") -> Sheet:
    return Sheet(file, title, lambda: iter(lines), least_rows=len(lines), up_axis=up_axis)


def _sap_sheets(text: str, name: str) -> Iterator[Sheet]:
    """Each row is a line of Title=value pairs, and a line that ends in an underscore goes on in the next."""
    units = re.search(r'CurrUnits="([^"]+)"', text)
    tables: dict[str, list[tuple[int, dict[str, str]]]] = {}
    records, continued = list[tuple[int, dict[str, str]]](), False
    for number, line in enumerate(text.split("\n"), 1):
        if line.startswith("TABLE:"):
            records = tables.setdefault(line[6:].strip(' "'), [])
        elif pairs := {title: quoted or bare for title, quoted, bare in _PAIR.findall(line)}:
            if continued and records:
                records[-1][1].update(pairs)
            else:
                records.append((number, pairs))
        continued = line.rstrip().endswith(" _")
    for title, records in tables.items():
        if records:
            titles, first = list(dict.fromkeys(key for _, record in records for key in record)), records[0][0]
            head: list[Line] = [(first - 2, [f"Units: {units[1]}" if units else ""]), (first - 1, titles)]
            yield _sheet(name, title, head + [(row, [record.get(key) for key in titles]) for row, record in records])


@dataclass
class _StaadModel:
    """Commands may be cut to three letters. Coordinates keep the unit that is in force where they stand."""

    name: str
    unit: str = ""
    up_axis: str = "y"
    block: str = ""
    tables: dict[str, list[Line]] = field(default_factory=dict)

    def read(self, text: str) -> list[Sheet]:
        pending = ""
        for number, line in enumerate(text.upper().split("\n"), 1):
            if line.lstrip().startswith("*"):
                continue
            if (pending := f"{pending} {line}".rstrip()).endswith(" -"):
                pending = pending[:-1]
                continue
            for words in filter(None, (statement.split() for statement in pending.split(";"))):
                try:
                    self._statement(number, words)
                except (ValueError, IndexError):
                    raise InputError(
                        f"{self.name}, line {number}: cannot read `{' '.join(words)[:60]}`. Generated joints and "
                        "members, springs and inclined supports are not read. Save the model from STAAD, or its tables."
                    ) from None
            pending = ""
        return [
            _sheet(self.name, title, [(0, _STAAD_TITLES.get(title, [])), *lines], self.up_axis)
            for title, lines in self.tables.items()
        ]

    def _statement(self, number: int, words: list[str]) -> None:
        if words[0].isdigit():
            self.tables.get(self.block, []).extend((number, cells) for cells in self._rows(words))
            return
        short = [word[:3] for word in words]
        if short[0] == "UNI":
            self.unit = next((_STAAD_UNITS[word] for word in short[1:] if word in _STAAD_UNITS), self.unit)
        elif short[:3] == ["SET", "Z", "UP"]:
            self.up_axis = "z"
        elif self.block in ("Nodes", "Members") and short[0] == "REP" or short[:2] == ["JOI", "COO"] and short[2:]:
            raise ValueError
        else:
            commands = _STAAD_BLOCKS | _STAAD_UNREAD
            self.block = commands.get(" ".join(short[:2])) or commands.get(short[0], "")
            if self.block:
                self.tables.setdefault(self.block, [])

    def _rows(self, words: list[str]) -> list[list[str]]:
        if self.block == "Nodes" and len(words) in (3, 4):
            return [[words[0], *(f"{float(word)!r} {self.unit}" for word in [*words[1:], "0"][:3])]]
        if self.block == "Members" and len(words) == 3:
            return [words]
        if self.block in ("Nodes", "Members"):
            raise ValueError
        if self.block not in _STAAD_TITLES:
            return []
        count = next(index for index, word in enumerate([*words, ""]) if not word.isdigit() and word != "TO")
        cells = self._restraints(words[count:]) if self.block == "Supports" else [" ".join(words[count:])]
        if self.block == "Member properties":
            cells = [re.sub(r"^TAB?L?E? ST ", "", cells[0])]
        return [[label, *cells] for label in numbers_in(" ".join(words[:count]))]

    @staticmethod
    def _restraints(words: list[str]) -> list[str]:
        freedoms = ["FX", "FY", "FZ", "MX", "MY", "MZ"]
        released = freedoms[3:] if words[0].startswith("PIN") else words[2:]
        if not words[0].startswith(("PIN", "FIX")) or not set(released) <= set(freedoms):
            raise ValueError
        return ["no" if freedom in released else "yes" for freedom in freedoms]


def numbers_in(text: str) -> list[str]:
    """The labels of a list such as "1,3-5", "1 3 TO 5" or "N1; N2"."""
    labels: list[str] = []
    text = re.sub(r"(?<=\d)\s*(?:-|–|\bto\b)\s*(?=\d)", "-", text, flags=re.IGNORECASE)
    for item in re.split(r"\s*[,;]\s*" if re.search(r"[^\d\s,;-]", text) else r"[\s,;]+", text.strip()):
        if ends := re.fullmatch(r"(\d{1,9})-(\d{1,9})", item):
            first, last = int(ends[1]), int(ends[2])
            if abs(last - first) + len(labels) > MAX_MEMBERS:
                raise InputError(f'"{item}" names more than the limit of {MAX_MEMBERS:,}. Check it.')
            labels += map(str, range(first, last + 1) if first <= last else range(first, last - 1, -1))
        elif item:
            labels.append(item)
    return labels
