"""Draws tables as an SVG bar chart, in colours that are legible on white and on black."""
from html import escape

from .engines import ARREXP, BASELINE, FLOOR
from .report import quantity
from .table import Row, Table

INK, OURS, THEIRS = "#777e87", "#2f81f7", "#9aa2ab"
LINE, MARGIN = 16, 10
LABEL, BAR, FIGURE = 138, 100, 66  # the widths of a panel's three columns
PANEL = LABEL + BAR + FIGURE


def text(x: float, y: float, content: str, style: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y}" {style}>{escape(content)}</text>'


def bars(rows: list[Row], x: int, y: int) -> list[str]:
    """One bar for each row that was measured. The fastest row has the longest bar."""
    times = {row.name: row.value for row in rows if row.value and row.name not in (FLOOR, BASELINE)}
    lines = []
    for name, seconds in times.items():
        y += LINE
        length = max(BAR * min(times.values()) / seconds, 1)
        lines.append(
            text(x + LABEL - 6, y, name, 'text-anchor="end"')
            + f'<rect x="{x + LABEL}" y="{y - 10}" width="{length:.1f}" height="12" '
            + f'fill="{OURS if name.startswith(ARREXP) else THEIRS}"/>'
            + text(x + LABEL + length + 4, y, quantity(seconds, "seconds")))
    return lines


def panel(table: Table, x: int) -> tuple[list[str], int]:
    """The SVG elements of a table, and the y coordinate at which they end."""
    y = MARGIN + LINE
    elements = [text(x, y, table.title, 'font-size="14" font-weight="bold"')]
    for case, rows in table.cases().items():
        y += LINE + MARGIN
        lines = bars(rows, x, y)
        elements += [text(x, y, case, 'font-weight="bold"'), *lines]
        y += LINE * len(lines)
    return elements, y


def svg(tables: list[Table]) -> str:
    panels = [panel(table, MARGIN + index * PANEL) for index, table in enumerate(tables)]
    width = 2 * MARGIN + PANEL * len(tables)
    height = max(bottom for _, bottom in panels) + 2 * LINE + MARGIN
    return "\n".join([
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" role="img" '
        f'viewBox="0 0 {width} {height}" font-family="sans-serif" font-size="12" fill="{INK}">',
        "<title>The speed of arrexp beside its peers</title>",
        *(element for elements, _ in panels for element in elements),
        text(MARGIN, height - MARGIN, "Bars show speed: longer is faster."),
        "</svg>\n"])
