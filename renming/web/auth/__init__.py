"""Who is asking. Views pass `identity` to the services, which decide what it may do."""

from renming.web.auth.current import identity
from renming.web.auth.interrupted import ask_to_log_in

__all__ = ["ask_to_log_in", "identity"]
