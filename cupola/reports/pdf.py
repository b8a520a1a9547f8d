"""A document as an A4 PDF, set by ReportLab in the fonts that matplotlib ships."""

import functools
import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any
from xml.sax.saxutils import escape

from reportlab import platypus
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfbase import pdfmetrics

from cupola.reports import document as parts
from cupola.reports.charts import BLUE, GREEN, GREY, ORANGE, RED, figure_bytes
from cupola.reports.maths.on_paper import Formula, register_font
from domemodel.text import without_controls

REGULAR, BOLD = "DejaVuSans", "DejaVuSans-Bold"
MARGIN = 16 * mm
WIDTH = A4[0] - 2 * MARGIN - 12
CELL_SIZE, CELL_PADDING = 7, 3
ROWS_IN_PLACE = 30
ROWS_AT_ONCE = 300
"""ReportLab measures all the rest of a table again on each page, so a long table is set in pieces."""
TONES = {"plain": ("#f3f4f6", GREY), "good": ("#e9f6ee", GREEN), "warn": ("#fff5e0", ORANGE), "bad": ("#fdeceb", RED)}


@functools.cache
def _styles() -> dict[str, ParagraphStyle]:
    for font in (REGULAR, BOLD):
        register_font(font)

    def style(size: float, font: str = REGULAR, **options: Any) -> ParagraphStyle:
        return ParagraphStyle("", fontName=font, fontSize=size, leading=1.3 * size, **options)

    return {
        "title": style(18, BOLD),
        "section": style(13, BOLD, spaceBefore=14, spaceAfter=5, textColor=BLUE),
        "subsection": style(10, BOLD, spaceBefore=9, spaceAfter=3),
        "body": style(8.5, spaceAfter=4),
        "bullet": style(8.5, spaceAfter=2, leftIndent=10, bulletFontName=REGULAR),
        "note": style(7.5, spaceAfter=6, textColor="#535c6b"),
        "strong": style(8.5, BOLD),
        "cell": style(CELL_SIZE),
        "head": style(CELL_SIZE, BOLD),
        "number head": style(CELL_SIZE, BOLD, alignment=2),
    }


def _text(text: str, style: str, **options: Any) -> platypus.Paragraph:
    return platypus.Paragraph(escape(without_controls(text)).replace("\n", "<br/>"), _styles()[style], **options)


def render_pdf(document: parts.Document) -> bytes:
    def footer(canvas: Any, page: Any) -> None:
        canvas.setFont(REGULAR, 7)
        canvas.drawString(MARGIN + 6, MARGIN / 2, " ".join(document.title.split())[:100])
        canvas.drawRightString(A4[0] - MARGIN - 6, MARGIN / 2, f"Page {page.page}")

    stream = io.BytesIO()
    appendix: list[parts.Block] = []
    blocks = _with_folded_parts_moved(document.blocks, appendix)
    story = [_text(document.title, "title"), _text(document.subtitle, "note")]
    story += [*_title_block(document.title_block), *_flow(blocks, "section")]
    if appendix:
        story += [platypus.PageBreak(), *_flow([parts.Section("Appendix", appendix)], "section")]
    margins = dict.fromkeys(("leftMargin", "rightMargin", "topMargin", "bottomMargin"), MARGIN)
    pages = platypus.SimpleDocTemplate(stream, pagesize=A4, title=document.title, author="Cupola", **margins)
    pages.build(story, onFirstPage=footer, onLaterPages=footer)
    return stream.getvalue()


def _with_folded_parts_moved(blocks: Sequence[parts.Block], appendix: list[parts.Block]) -> list[parts.Block]:
    """What is folded on screen would put pages of figures between the parts that everyone reads."""
    kept: list[parts.Block] = []
    for block in blocks:
        if isinstance(block, parts.Section):
            block = replace(block, blocks=_with_folded_parts_moved(block.blocks, appendix))
        elif isinstance(block, parts.Table) and block.folded and len(block.rows) > ROWS_IN_PLACE:
            name = f"Table A{len(appendix) + 1}"
            appendix.append(replace(block, caption=f"{name}. {block.caption}"))
            block = parts.Paragraph(f"In the appendix, {name}: {block.caption}")
        elif isinstance(block, parts.Folded):
            name = f"A{len(appendix) + 1}"
            appendix.append(parts.Section(f"{name}. {block.title}", block.blocks))
            block = parts.Paragraph(f"In the appendix, {name}: {block.title}")
        kept.append(block)
    return kept


def _flow(blocks: Sequence[parts.Block], heading: str) -> Iterator[platypus.Flowable]:
    for block in blocks:
        match block:
            case parts.Section():
                leads_with_figure = block.blocks and isinstance(block.blocks[0], parts.Chart | parts.Picture)
                inner = list(_flow(block.blocks, "subsection"))
                yield platypus.CondPageBreak(inner[0].wrap(WIDTH, A4[1])[1] + 40 if leads_with_figure else 35 * mm)
                yield _text(block.title, heading)
                yield from inner
            case parts.Paragraph():
                yield _text(block.text, "body")
            case parts.Bullets():
                yield from (_text(item, "bullet", bulletText="•") for item in block.items)
            case parts.Banner():
                yield _banner(block)
            case parts.Facts() if block.rows:
                yield _facts(block)
            case parts.Table():
                yield from _table(block)
            case parts.Worked():
                yield _worked(block)
            case parts.Chart():
                yield _figure(figure_bytes(block.figure, "png"), block.caption)
            case parts.Picture():
                yield _figure(block.png, block.caption)
            case parts.Interactive():
                yield from _flow([block.on_paper], heading)


def _figure(png: bytes, caption: str) -> platypus.Table:
    width, height = ImageReader(io.BytesIO(png)).getSize()
    scale = min(WIDTH / width, 200 * mm / height)
    cell = [platypus.Image(io.BytesIO(png), width * scale, height * scale), _text(caption, "note")]
    return platypus.Table([[cell]], [WIDTH], style=[("LEFTPADDING", (0, 0), (0, 0), 0)])


def _banner(banner: parts.Banner) -> platypus.Table:
    fill, edge = TONES[banner.tone]
    rows = [[_text(banner.title, "strong")], *([_text(line, "body")] for line in banner.lines)]
    style = [("BACKGROUND", (0, 0), (-1, -1), fill), ("LINEBEFORE", (0, 0), (0, -1), 4, edge)]
    return platypus.Table(rows, [WIDTH], style=style, spaceBefore=4, spaceAfter=6, splitInRow=1)


def _title_block(entries: Sequence[tuple[str, str]]) -> Iterator[platypus.Table]:
    """The first box, for the project, is twice as wide as the others."""
    if entries:
        cells = [[_text(name, "cell"), _text(value, "strong")] for name, value in entries]
        box = WIDTH / (len(cells) + 1)
        style = [("GRID", (0, 0), (-1, -1), 0.5, GREY), ("VALIGN", (0, 0), (-1, -1), "TOP")]
        widths = [2 * box, *[box] * (len(cells) - 1)]
        yield platypus.Table([cells], widths, style=style, minRowHeights=[11 * mm], spaceAfter=6)


def _worked(worked: parts.Worked) -> platypus.KeepTogether:
    heading = [[_text(worked.title, "strong"), _text(worked.source, "cell")], ""]
    lines = [[_text(line.label, "cell"), Formula(line.maths, 8.5)] for line in worked.lines]
    fill, edge = TONES["bad"] if worked.tone == "bad" else ("#f8fafc", BLUE)
    style = [
        ("SPAN", (0, 0), (1, 0)),
        ("VALIGN", (0, 0), (-1, -1), "MIDDLE"),
        ("BACKGROUND", (0, 0), (-1, -1), fill),
        ("LINEBEFORE", (0, 0), (0, -1), 2, edge),
    ]
    rows = [heading, *lines, [_text("Result", "cell"), _text(worked.result, "strong")]]
    return platypus.KeepTogether(platypus.Table(rows, [26 * mm, WIDTH - 26 * mm], style=style, spaceAfter=7))


def _facts(facts: parts.Facts, across: int = 3) -> platypus.Table:
    cells = [[_text(name, "cell"), _text(value, "strong")] for name, value in facts.rows]
    cells += [[]] * (-len(cells) % across)
    rows = [cells[start : start + across] for start in range(0, len(cells), across)]
    style = [("VALIGN", (0, 0), (-1, -1), "TOP"), ("LEFTPADDING", (0, 0), (-1, -1), 0)]
    return platypus.Table(rows, [WIDTH / across] * across, style=style, spaceAfter=6)


def _width(text: str, font: str = REGULAR) -> float:
    return pdfmetrics.stringWidth(text, font, CELL_SIZE) + 2 * CELL_PADDING + 1


def _column_widths(table: parts.Table) -> list[float]:
    """Each column gets room for its longest word, and a share of the rest by the length of its lines."""
    least, wanted = [], []
    for index, title in enumerate(table.header):
        lines = {line for row in table.rows for line in row[index].split("\n")}
        words = {word for line in lines for word in line.split()}
        widths = [*(_width(word, BOLD) for word in title.split()), *map(_width, words)]
        least.append(min(max(widths, default=10), WIDTH / 3))
        wanted.append(max(least[-1] + 1, min(max([_width(title, BOLD), *map(_width, lines)]), WIDTH / 1.5)))
    share = min(1, max(0, (WIDTH - sum(least)) / (sum(wanted) - sum(least))))
    widths = [low + share * (high - low) for low, high in zip(least, wanted, strict=True)]
    return [width * WIDTH / sum(widths) for width in widths]


def _table(table: parts.Table) -> Iterator[platypus.Flowable]:
    yield platypus.CondPageBreak(25 * mm)
    if table.caption:
        yield _text(table.caption, "strong")
    widths, numeric = _column_widths(table), table.numeric
    for start in range(0, max(1, len(table.rows)), ROWS_AT_ONCE):
        rows = [[_text(title, "number head" if n else "head") for title, n in zip(table.header, numeric, strict=True)]]
        for row in table.rows[start : start + ROWS_AT_ONCE]:
            cells = zip(row, widths, strict=True)
            rows.append([c if "\n" not in c and _width(c) <= width else _text(c, "cell") for c, width in cells])
        style = _table_style(numeric, table.tones[start : start + ROWS_AT_ONCE])
        yield platypus.LongTable(rows, widths, style=style, repeatRows=1, spaceBefore=3, spaceAfter=8)


def _table_style(numeric: list[bool], tones: Sequence[parts.Tone]) -> list[tuple[Any, ...]]:
    everything = (0, 0), (-1, -1)
    return [
        ("FONT", *everything, REGULAR, CELL_SIZE, 1.3 * CELL_SIZE),
        ("VALIGN", *everything, "TOP"),
        ("LINEBELOW", *everything, 0.4, "#dde1e7"),
        *((f"{side}PADDING", *everything, CELL_PADDING) for side in ("LEFT", "RIGHT")),
        *((f"{side}PADDING", *everything, 2) for side in ("TOP", "BOTTOM")),
        ("BACKGROUND", (0, 0), (-1, 0), TONES["plain"][0]),
        *(("ALIGN", (index, 0), (index, -1), "RIGHT") for index, right in enumerate(numeric) if right),
        *(("BACKGROUND", (0, n), (-1, n), TONES[tone][0]) for n, tone in enumerate(tones, 1) if tone != "plain"),
    ]
