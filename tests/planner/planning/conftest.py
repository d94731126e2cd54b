import pytest
from click.testing import CliRunner

from ells_planner.command import main


@pytest.fixture
def write(tmp_path, monkeypatch):
    """Write text or bytes to a file in a scratch folder, which is also the current one."""
    monkeypatch.chdir(tmp_path)

    def write(contents, name="demand.csv"):
        path = tmp_path / name
        path.write_bytes(contents.encode() if isinstance(contents, str) else contents)
        return path

    return write


@pytest.fixture
def run(write):
    """Run the command, and require its exit status and no traceback."""

    def run(line, status=0):
        result = CliRunner().invoke(main, line, catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    return run
