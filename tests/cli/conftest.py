"""Fixtures for the black-box tests. helpers.py holds the plain functions."""
import pytest


def pytest_configure(config):
    config.addinivalue_line("markers", "linux_only: left out when the file's tests are run with dtdgen.exe")


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
