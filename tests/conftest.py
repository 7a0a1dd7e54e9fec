import pytest


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """A folder where the miniature config has run, on one core. Copy it before you change it."""
    from workflow_helpers import snakemake

    folder = tmp_path_factory.mktemp("a folder with spaces")
    snakemake(folder)
    return folder


@pytest.fixture(scope="session")
def local_table(finished):
    from workflow_helpers import TABLE

    return (finished / TABLE).read_bytes()
