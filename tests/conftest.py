import os

import pytest
from hypothesis import settings

from projects import Project

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


def pytest_configure(config):
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # or each of some hundred jobs compiles the library again
    # Compile the solver once, before the workers start and would each do it.
    if not hasattr(config, "workerinput"):
        import tieline.api  # noqa: F401


@pytest.fixture(scope="session")
def small_built(tmp_path_factory):
    project = Project.small(tmp_path_factory.mktemp("small") / "project")
    project.snakemake()
    return project


@pytest.fixture
def built(small_built, tmp_path):
    """A copy of the built small project, to change at will."""
    return small_built.copy(tmp_path / "another folder")


@pytest.fixture
def small(tmp_path):
    """The small project, not built."""
    return Project.small(tmp_path / "project")
