"""Elasticsearch's failures put into words: the cause, and the way out."""

import re
from contextlib import suppress

from elastic_transport import TlsError, TransportError
from elasticsearch import ApiError, Elasticsearch, UnsupportedProductError

from renming.message import Message, message_of
from renming.service.errors import LostError, UnansweredError, UnavailableError
from renming.service.store.connection.transport import GATEWAY_FAILURES, is_busy, was_never_sent

TOO_SLOW = Message("Elasticsearch did not answer in time.")
_TOO_HEAVY = Message(
    "Elasticsearch did not answer this request in time, though it answered others. "
    "Try again when the site is less busy."
)
_FAULT = Message("The catalogue has a fault that only the site's operator can mend. Tell them.")

_NO_ALIAS = re.compile(r"no such index \[[^]]*[a-z]\]|alias \[[^]]*\] missing")
_NO_SHARD = re.compile(
    r"no_shard_available|no shard available|missing shards|primary shard is not active"
    r"|corrupt_?index",
    re.IGNORECASE,
)
_NO_PRIVILEGE = re.compile(r"action \[([\w:/*]+)\S* is unauthorized")


class OverloadedError(UnavailableError):
    """The request is too large, or Elasticsearch too busy. A smaller one may succeed."""


class ShardError(UnavailableError):
    """An index is damaged, or on no running node."""


def refusal(status: int, reason: str) -> UnavailableError:
    if status == 413:
        return OverloadedError(
            Message("This is too large to save at once. Try less, or tell the site's operator."),
            for_operator="Elasticsearch, or a proxy before it, takes no request this large. "
            "Nothing was saved. Raise its http.max_content_length, or the proxy's limit.",
        )
    if is_busy(status, reason):
        return OverloadedError(
            Message("The catalogue is too busy. If this goes on, tell the site's operator."),
            for_operator="Elasticsearch is too busy, or short of memory. Try again; if this goes "
            f"on, give it a larger heap. ({reason})",
        )
    if _NO_ALIAS.search(reason):
        return LostError()
    if _NO_SHARD.search(reason):
        return _unreadable(reason)
    if "disk usage" in reason:
        return UnavailableError(
            Message(
                "Elasticsearch is read-only because its disk is full. Nothing was saved. "
                "Saving resumes when there is room."
            )
        )
    if status == 403 and "block" in reason:
        return UnavailableError(
            Message("The catalogue is read-only just now. Nothing was saved."),
            for_operator=f"Elasticsearch is read-only. Nothing was saved. ({reason})",
        )
    return UnavailableError(_FAULT, for_operator=_explanation(status, reason))


def api_failure(error: ApiError, writing: bool) -> UnavailableError:
    if isinstance(error, UnsupportedProductError):
        wrong = "RENMING_ELASTICSEARCH_URL does not name an Elasticsearch of 8.19 or later."
        return UnavailableError(_FAULT, for_operator=wrong)
    said = error.body.get("error") if isinstance(error.body, dict) else None
    # Elasticsearch's own 503 has an `error` in its body. The rest come from a gateway.
    if error.status_code in GATEWAY_FAILURES and not (error.status_code == 503 and said):
        failure = out_of_reach(f"A gateway before Elasticsearch answered {error.status_code}.")
        return _unanswered(failure) if writing else failure
    return refusal(error.status_code, reason_in(said) if said else str(error))


def too_late(error: TransportError, writing: bool, *, is_alone: bool) -> UnavailableError:
    """A timeout. `is_alone` if other requests were answered meanwhile."""
    failure = UnavailableError(_TOO_HEAVY if is_alone else TOO_SLOW)
    return _unanswered(failure) if writing and not was_never_sent(error) else failure


def no_answer(error: TransportError, writing: bool) -> UnavailableError:
    if isinstance(error, TlsError):
        failure = out_of_reach(
            "Elasticsearch's certificate is not trusted, or it does not speak TLS. "
            "Check RENMING_ELASTICSEARCH_URL and RENMING_ELASTICSEARCH_CA_FILE."
        )
    else:
        failure = out_of_reach(
            "Elasticsearch cannot be reached. Check that it is running, "
            "and RENMING_ELASTICSEARCH_URL if that is set."
        )
    return _unanswered(failure) if writing and not was_never_sent(error) else failure


def out_of_reach(for_operator: str) -> UnavailableError:
    said = Message("The catalogue cannot be reached. If this goes on, tell the site's operator.")
    return UnavailableError(said, for_operator=for_operator)


def reason_in(error: object) -> str:
    """The text of an error and of its causes, which often say more than it does."""
    if not isinstance(error, dict):
        return str(error)
    causes = filter(None, (error.get("caused_by"), *error.get("root_cause", ())[:1]))
    own = ": ".join(filter(None, (error.get("type"), error.get("reason"))))
    return "; ".join(dict.fromkeys((own, *map(reason_in, causes))))


def diagnosed(client: Elasticsearch, prefix: str) -> ShardError | None:
    """Why one of the catalogue's indices cannot be read, if Elasticsearch can say."""
    with suppress(ApiError, TransportError):
        indices = client.cluster.health(index=f"{prefix}-*", level="indices")["indices"]
        for name in sorted(name for name, each in indices.items() if each["status"] == "red"):
            told = client.cluster.allocation_explain(index=name, shard=0, primary=True).body
            if re.search("corrupt|checksum", str(told), re.IGNORECASE):
                return _unreadable(f"the files of {name} are damaged")
            if told.get("can_allocate") == "no_valid_shard_copy":
                return _unreadable(f"no running node has the files of {name}")
            details = told.get("unassigned_info", {}).get("details")
            return _unreadable(f"{name}: {details or told['current_state']}")
    return None


def _unreadable(cause: str) -> ShardError:
    return ShardError(
        Message("Part of the catalogue cannot be read. If this goes on, tell the site's operator."),
        for_operator=f"Part of the catalogue cannot be read: {cause}. If a node is down, start it. "
        "If not, run `renming engine stop` and move the home's engine/data aside, or on a cluster "
        "delete that index; then run `renming restore`.",
    )


def _explanation(status: int, reason: str) -> str:
    if lacking := _NO_PRIVILEGE.search(reason):
        return (
            f"Elasticsearch knows renming's user, but does not allow it {lacking[1]}. Give that "
            "user the cluster privilege monitor, and the index privilege all on the indices that "
            "begin with RENMING_INDEX_PREFIX."
        )
    if status in (401, 403):
        return (
            "Elasticsearch refused the credentials. Check RENMING_ELASTICSEARCH_API_KEY, or "
            "RENMING_ELASTICSEARCH_USERNAME and RENMING_ELASTICSEARCH_PASSWORD."
        )
    if "allow_expensive_queries" in reason:
        return "renming needs the cluster setting search.allow_expensive_queries=true."
    return f"Elasticsearch could not do this: {reason}"


def _unanswered(failure: UnavailableError) -> UnansweredError:
    def in_doubt(cause: str) -> Message:
        return Message("{cause} The change may or may not have been saved.", cause=cause)

    return UnansweredError(in_doubt(message_of(failure)), for_operator=in_doubt(str(failure)))
