"""The private Elasticsearch node: fetching, starting, watching and stopping it."""

from renming.engine.errors import EngineError
from renming.engine.node import Node, Status
from renming.engine.progress import Progress
from renming.engine.state import Endpoint
from renming.engine.supervisor import supervised

__all__ = ["Endpoint", "EngineError", "Node", "Progress", "Status", "supervised"]
