"""Tables as DataFrames of pandas, which is optional."""

from typing import Any


def data_frame(data: Any, **options: Any) -> Any:
    """`pandas.DataFrame` of a copy of the data, or an error that says how to get pandas."""
    try:
        import pandas  # type: ignore[import-untyped]
    except ImportError:
        raise ImportError("to_pandas needs pandas: pip install pandas") from None
    return pandas.DataFrame(data, copy=True, **options)
