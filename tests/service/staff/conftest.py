from tests.staff import cheap_hashes  # noqa: F401
