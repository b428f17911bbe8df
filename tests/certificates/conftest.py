import shutil

import pytest

from simplex_sym.certificates.files import check


@pytest.fixture
def coq(tmp_path):
    """Coq's verdict on a text."""
    if not shutil.which("coqc"):
        pytest.skip("coqc is not installed")

    def verdict(text):
        (tmp_path / "claim.v").write_text(text, encoding="utf-8")
        return check(tmp_path / "claim.v")

    return verdict
