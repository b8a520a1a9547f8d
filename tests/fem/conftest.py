import pytest

from cupola.workers.pool import local_executor


@pytest.fixture(scope="session")
def in_worker():
    """gmsh and SfePy run in a worker process, as in the product."""
    return lambda function, *arguments: local_executor().submit(function, *arguments).result()
