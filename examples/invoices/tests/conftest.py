import os
import socket
from pathlib import Path

import pytest

EXAMPLE = Path(__file__).parent.parent


@pytest.fixture
def binary():
    return Path(os.environ.get("TENURE_BIN") or EXAMPLE / "../../target/debug/tenure").resolve(strict=True)


@pytest.fixture
def addresses():
    """Two free ones: for Tenure, and for the service."""
    with socket.create_server(("127.0.0.1", 0)) as one, socket.create_server(("127.0.0.1", 0)) as other:
        return [f"127.0.0.1:{listener.getsockname()[1]}" for listener in (one, other)]
