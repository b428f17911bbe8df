"""A field and its Jacobian as source code in C, Julia, MATLAB and NumPy.

`program.py` turns the field into steps, `formulas.py` writes the formula of a step, `languages.py` has each language's
words, and `source.py` puts the file together.
"""

from .source import code

__all__ = ["code"]
