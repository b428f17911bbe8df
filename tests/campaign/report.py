"""What the campaign prints."""

from collections import Counter

from .kinds import KINDS
from .trial import STATUSES


def account(outcome):
    """The outcome, above a program that repeats the call."""
    remark = outcome.remark[:1500].replace("\n#", "\n").replace("\n", "\n# ")
    return f"# Seed {outcome.seed}, {outcome.kind}, {outcome.status}: {remark}\n{outcome.program}\n"


def table(outcomes):
    groups = {kind: [o for o in outcomes if o.kind == kind] for kind in KINDS} | {"all": outcomes}
    lines = [" " * 27 + "".join(f"{column:>9}" for column in ("cases", *STATUSES)) + "  share refused  ms each"]
    for name, group in groups.items():
        if group:
            counts = Counter(o.status for o in group)
            cells = "".join(f"{count:9}" for count in (len(group), *(counts[status] for status in STATUSES)))
            milliseconds = 1000 * sum(o.seconds for o in group) / len(group)
            lines.append(f"{name:27}{cells}{counts['refused'] / len(group):15.1%}{milliseconds:9.0f}")
    return "\n".join(lines)
