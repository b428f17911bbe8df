"""The answer to a question that exact arithmetic may leave open."""

from collections.abc import Iterable
from enum import Enum
from typing import NoReturn


class Answer(Enum):
    """YES and NO are both proved. An answer has no truth value, so that no caller can take UNKNOWN for one of them."""

    YES, NO, UNKNOWN = "yes", "no", "unknown"

    def __bool__(self) -> NoReturn:
        raise NotImplementedError("an Answer has three values: compare it with YES, NO or UNKNOWN")

    def __repr__(self) -> str:
        return self.name


YES, NO, UNKNOWN = Answer.YES, Answer.NO, Answer.UNKNOWN


def all_of(answers: Iterable[Answer]) -> Answer:
    """NO if one is NO, and else UNKNOWN if one is UNKNOWN.

    >>> all_of([YES, UNKNOWN]), all_of([UNKNOWN, NO]), all_of([])
    (UNKNOWN, NO, YES)
    """
    result = YES
    for answer in answers:
        if answer is NO:
            return NO
        result = UNKNOWN if answer is UNKNOWN else result
    return result
