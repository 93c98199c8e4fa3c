"""These tests are run by scripts/test-windows. There `helpers.dtdgen` is dtdgen.exe under Wine."""
import contextlib
import os
import sys
from pathlib import Path

import pytest

sys.path.append(str(Path(__file__).parents[1] / "cli"))  # for the black-box tests' helpers


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def drive(tmp_path):
    """A drive such as "M:" whose root is the scratch folder."""
    for letter in "MNOPQRSTUVWXY":
        link = Path(os.environ["WINEPREFIX"], "dosdevices", f"{letter.lower()}:")
        with contextlib.suppress(FileExistsError):  # a test that runs at the same time has it
            link.symlink_to(tmp_path)
            break
    else:
        pytest.fail("no drive letter is free")
    yield f"{letter}:"
    link.unlink()
