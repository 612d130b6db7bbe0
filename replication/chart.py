"""Every plan's errors as one picture: a row for each plan, and a panel for each measure."""

from collections.abc import Iterator, Sequence
from html import escape
from math import ceil

from replication.tables import HEADLINES, headline_errors, medians
from replication.valuing import Result

NAMES, PANEL, GAP, ROW, TOP = 280, 200, 40, 24, 52  # pixels
INK, FAINT, MARK = "#1f2933", "#d5dae0", "#1c5d99"
TICK = 0.05


def chart(results: Sequence[Result]) -> str:
    width, bottom = NAMES + len(HEADLINES) * (PANEL + GAP), TOP + ROW * len(results)
    errors = list(map(headline_errors, results))
    ticks = ceil(max(abs(error) for own in errors for error, _ in own.values()) / TICK)
    shapes = [f'<rect width="{width}" height="{bottom + 52}" fill="white"/>']
    for row, result in enumerate(results):
        name = f"{result.valuation.title}, {result.valuation.year}"
        shapes.append(_text(8, _middle(row) + 4, name, "start"))
    for number, (title, median) in enumerate(medians(results).items()):
        centre = NAMES + number * (PANEL + GAP) + PANEL / 2
        shapes += _text(centre, 20, title, weight="bold"), _text(centre, 38, f"median {median:.1%}")
        shapes += _panel(centre, bottom, ticks, [own.get(title) for own in errors])
    key = "Hollow marks rest on a reading that was chosen with the published figure in view."
    shapes.append(_text(8, bottom + 42, key, "start"))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {bottom + 52}" '
        f'width="{width}" font-family="sans-serif" font-size="13" fill="{INK}">\n'
        "<title>Differences from the published figures</title>\n" + "\n".join(shapes) + "\n</svg>\n"
    )


def _panel(
    centre: float, bottom: float, ticks: int, errors: Sequence[tuple[float, bool] | None]
) -> Iterator[str]:
    scale = (PANEL / 2 - 12) / (ticks * TICK)
    for tick in range(-ticks, ticks + 1):
        x = centre + tick * TICK * scale
        yield f'<path d="M{x:.0f} {TOP}V{bottom}" stroke="{FAINT if tick else INK}"/>'
        yield _text(x, bottom + 16, f"{tick * TICK:+.0%}".replace("-", "−") if tick else "0")
    for row, (error, is_marked) in ((n, own) for n, own in enumerate(errors) if own):
        x, y = centre + error * scale, _middle(row)
        yield f'<path d="M{centre:.0f} {y}H{x:.0f}" stroke="{MARK}"/>'
        fill = "white" if is_marked else MARK
        yield f'<circle cx="{x:.0f}" cy="{y}" r="4.5" fill="{fill}" stroke="{MARK}"/>'


def _middle(row: int) -> int:
    return TOP + ROW * row + ROW // 2


def _text(x: float, y: float, words: str, anchor: str = "middle", weight: str = "normal") -> str:
    place = f'x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}" font-weight="{weight}"'
    return f"<text {place}>{escape(words)}</text>"
