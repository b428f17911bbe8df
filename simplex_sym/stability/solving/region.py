"""The part of space in which roots are sought."""

from collections.abc import Sequence
from dataclasses import dataclass

import flint

from .ball_maps import Ball


@dataclass(frozen=True)
class Region:
    """The points y of the box `bounds` for which each entry of `forms` · y lies between its two `ends`."""

    bounds: Sequence[Ball]
    forms: flint.arb_mat
    ends: Sequence[tuple[Ball, Ball]]

    def may_meet(self, box: Sequence[Ball]) -> bool:
        values = (self.forms * flint.arb_mat(len(box), 1, box)).entries()
        return not any(x < low or x > high for x, (low, high) in zip(values, self.ends, strict=True))
