"""Ticks whose numbers stay off one another."""

from collections.abc import Callable
from itertools import combinations
from typing import Any

from .canvas import lay_out

_GAP = 3  # Points between two texts.
_MOST_ROUNDS = 12


def thin_ticks(ax: Any) -> None:
    """Where the numbers along the axes touch, take fewer ticks, and then smaller type."""
    from matplotlib.backends.backend_agg import RendererAgg
    from matplotlib.ticker import MaxNLocator

    # This renderer is only there to measure.
    renderer: Any = RendererAgg(1, 1, ax.figure.dpi)  # type: ignore[no-untyped-call]
    in_space = ax.name == "3d"
    axes = [ax.xaxis, ax.yaxis, *([ax.zaxis] if in_space else [])]
    zoom = 0.88  # Matplotlib leaves no room for the third name.

    def box(text: Any) -> Any:
        return text.get_window_extent(renderer).padded(renderer.points_to_pixels(_GAP / 2))

    for _ in range(_MOST_ROUNDS):
        if in_space:
            ax.set_box_aspect(None, zoom=zoom)
            # The upright axis has its numbers centred on a line beside it, so long ones need that line farther out.
            ax.zaxis.set_tick_params(pad=max((2.2 * len(t.get_text()) - 5 for t in _numbers(ax.zaxis)), default=0))
            lay_out(ax)
            ax.draw(renderer)  # Nothing else tells where a text in space will be.
        boxes = [(axis, box(text)) for axis in axes for text in _numbers(axis)]
        # In the plane the numbers of two axes come close at the corner, but on either side of it.
        pairs = [(a, b) for (a, p), (b, q) in combinations(boxes, 2) if p.overlaps(q) and (a is b or in_space)]
        crowded = {axis for pair in pairs for axis in pair if isinstance(axis.get_major_locator(), MaxNLocator)}
        for axis in crowded:
            numbers = _numbers(axis)
            axis.get_major_locator().set_params(nbins=max(2, len(numbers) - 1))
            if 0 < len(numbers) <= 3:
                axis.set_tick_params(labelsize=max(5, numbers[0].get_fontsize() - 1))
        moved = in_space and _clear_names(axes, [p for _, p in boxes], box)
        cut_off = in_space and zoom > 0.6 and box(ax.zaxis.label).x1 > ax.figure.bbox.x1
        zoom -= 0.04 * cut_off
        if not (crowded or moved or cut_off):
            return


def _clear_names(axes: list[Any], numbers: list[Any], box: Callable[[Any], Any]) -> bool:
    """In space, take the names and the common factors of the axes off the other texts. True if anything changed."""
    changed = False
    for axis in axes:
        if box(axis.label).count_overlaps(numbers):
            axis.labelpad += 3
            changed = True
        others = [text for other in axes for text in (other.label, other.offsetText) if text is not axis.offsetText]
        taken = numbers + [box(text) for text in others if text.get_text()]
        if axis.offsetText.get_text() and box(axis.offsetText).count_overlaps(taken):
            axis.set_major_formatter("{x:.12g}")  # A factor cannot be moved, so each number is written in full.
            changed = True
    return changed


def _numbers(axis: Any) -> list[Any]:
    """The labels of the ticks that lie within the limits. Matplotlib keeps others, which it does not draw."""
    low, high = sorted(axis.get_view_interval())
    slack = 1e-10 * (high - low)
    ticks = zip(axis.get_majorticklocs(), axis.get_major_ticks(), strict=True)
    if axis.axes.name != "3d":
        axis.get_majorticklabels()  # This brings their texts and places up to date, as drawing does in space.
    labels = [tick.label1 for at, tick in ticks if low - slack <= at <= high + slack]
    return [label for label in labels if label.get_visible() and label.get_text()]
