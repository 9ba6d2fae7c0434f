"""Parameters over time."""

import io
import warnings

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from frcs.array_types import Floats
from frcs.decoder.series import Series
from frcs.export.flight import Flight
from frcs.export.windows import WHOLE, Window
from frcs.semantics.phrases import description
from frcs.wording import printable

FORMATS = ("png", "svg", "pdf")
_LINE, _DAMAGE = "#17569b", "#d93025"
_STYLE = {
    "text.parse_math": False,
    "font.size": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "agg.path.chunksize": 20_000,
}


def figure(flight: Flight, title: str, window: Window = WHOLE) -> Figure:
    """A panel for each series, on one time axis, with damaged spans shaded."""
    drawn = [series for series in flight.values() if len(series)] or list(flight.values())
    heights = [1.1 if _is_discrete(series) else 1.8 for series in drawn]
    result = Figure(figsize=(11, sum(heights) + 0.9), layout="constrained")
    panels = result.subplots(len(drawn), sharex=True, squeeze=False, height_ratios=heights)[:, 0]
    start, end = window.start, min(window.end, flight.duration)
    damage = [
        (e.time, e.duration)
        for e in flight.events
        if e.duration and start - e.duration < e.time < end
    ]
    jumps = [time for time in flight.breaks if start <= time <= end]
    for axes, series in zip(panels, drawn, strict=True):
        (_states if _is_discrete(series) else _curve)(axes, series, window)
        axes.set_title(printable(series.name), loc="left", fontsize=10, fontweight="bold")
        axes.set_title(
            printable(description(series.parameter)), loc="right", fontsize=9, color="#5d6877"
        )
        axes.grid(color="#e4e7ec")
        if damage:
            shade = {"color": _DAMAGE, "alpha": 0.2, "label": "damaged or lost"}
            axes.broken_barh(damage, (0, 1), transform=axes.get_xaxis_transform(), **shade)
        if jumps:
            mark = {"color": _DAMAGE, "linestyles": "dotted", "label": "break of unknown length"}
            axes.vlines(jumps, 0, 1, transform=axes.get_xaxis_transform(), **mark)
    if damage or jumps:
        result.legend(
            *panels[0].get_legend_handles_labels(), loc="outside upper right", frameon=False
        )
    panels[-1].set(xlabel="Time (s)", xlim=(start, end))
    result.suptitle(printable(title))
    result.align_ylabels()
    return result


def draw(flight: Flight, title: str, format: str, window: Window = WHOLE) -> bytes:
    image = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure(flight, title, window).savefig(image, format=format, dpi=130)
    return image.getvalue()


def _is_discrete(series: Series) -> bool:
    states = series.parameter.has_states and series.converted
    return states or series.parameter.text or series.parameter.width == 1


def _parted(series: Series, values: Floats, window: Window) -> tuple[Floats, Floats]:
    """Times and values, with a hole at each break and each gap, so that no line runs across one."""
    timeline = series.block.timeline
    holes = np.sort(
        [*timeline.breaks, *(e.time for e in timeline.events if e.detail and e.duration)]
    )
    places = series.time.searchsorted(holes)
    times, values = np.insert(series.time, places, holes), np.insert(values, places, np.nan)
    first, stop = times.searchsorted([window.start, window.end])
    own = slice(max(first - 1, 0), stop + 1)
    return times[own], values[own]


def _curve(axes: Axes, series: Series, window: Window) -> None:
    axes.plot(
        *_parted(series, series.values, window),
        color=_LINE,
        linewidth=1,
        marker="." if len(series) < 60 else "",
    )
    axes.set_ylabel(printable(series.unit) if series.converted else "raw counts")


def _short(label: str) -> str:
    """Both ends of a long label, since states often differ only in their last word."""
    return label if len(label) <= 32 else f"{label[:15]}…{label[-16:]}"


def _states(axes: Axes, series: Series, window: Window) -> None:
    """Evenly spaced states, by their labels."""
    if series.parameter.text:
        states = sorted({text for text in series.values if text is not None})
        names, levels = (
            states,
            [np.nan if text is None else states.index(text) for text in series.values],
        )
    else:
        labels = {row.interval.low: row.text for row in series.parameter.interpretations}
        seen = ~np.isnan(series.values)
        labels |= {
            value: text
            for value, text in zip(series.values.tolist(), series.labels, strict=True)
            if text
        }
        values = np.unique(
            [
                *series.values[seen],
                *(v for v in labels if len(labels) == 2 and isinstance(v, float)),
            ]
        )
        names = [labels.get(value, f"{value:g}") for value in values.tolist()]
        levels = np.where(seen, values.searchsorted(series.values), np.nan).tolist()
    axes.step(
        *_parted(series, np.array(levels, float), window),
        where="post",
        color=_LINE,
        linewidth=1.3,
        marker="." if len(series) < 60 else "",
    )
    every = len(names) // 8 + 1
    shown = [_short(printable(name)) for name in names[::every]]
    axes.set_yticks(range(0, len(names), every), shown)
    axes.set_ylim(-0.4, max(len(names) - 0.6, 0.4))
