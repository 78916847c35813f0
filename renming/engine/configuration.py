"""What goes in a node's config folder. Nothing here touches the disk."""

import base64
import hashlib
import json
import secrets
import sys
from collections.abc import Mapping

from renming.engine.state import Endpoint

SINGLE_NODE: Mapping[str, object] = {"discovery.type": "single-node", "transport.port": 0}

_EVERY_NODE: Mapping[str, object] = {
    "cluster.name": "renming",
    "network.host": "127.0.0.1",
    # A write to an index that has gone must fail, not make a new one without mappings.
    "action.auto_create_index": False,
    # The defaults are percentages, which stop a node on a large disk with plenty left.
    "cluster.routing.allocation.disk.watermark.low": "1gb",
    "cluster.routing.allocation.disk.watermark.high": "750mb",
    "cluster.routing.allocation.disk.watermark.flood_stage": "500mb",
    "xpack.security.enabled": True,
    "xpack.security.autoconfiguration.enabled": False,
    # Users come from the file alone: this build cannot make the security index.
    "xpack.security.authc.realms.file.local.order": 0,
    "xpack.security.authc.realms.native.stored.order": 1,
    "xpack.security.authc.realms.native.stored.enabled": False,
    "xpack.security.authc.reserved_realm.enabled": False,
    "xpack.ml.enabled": False,
}

_JVM_OPTIONS = [
    # Touching the whole heap at once slows the start, and takes memory that may never be needed.
    "-XX:-AlwaysPreTouch",
    # Garbage collection logs and heap dumps would fill the catalogue's disk.
    "-Xlog:disable",
    "-Xlog:all=warning:stderr",
    "-XX:-HeapDumpOnOutOfMemoryError",
    # Otherwise Elasticsearch keeps trying to store its roles in the security index.
    "-Des.queryable_built_in_roles_enabled=false",
]

if sys.platform == "linux":  # elsewhere the JVM does not know this option
    # A search touches memory all over the heap, which is slow in a virtual machine.
    _JVM_OPTIONS.append("-XX:+UseTransparentHugePages")

_LOGGING = """\
status = error
appender.console.type = Console
appender.console.name = console
appender.console.layout.type = PatternLayout
appender.console.layout.pattern = %m %ex{short.message}%n
appender.file.type = RollingFile
appender.file.name = file
appender.file.fileName = ${sys:es.logs.base_path}/renming.log
appender.file.filePattern = ${sys:es.logs.base_path}/renming.%i.log
appender.file.layout.type = PatternLayout
appender.file.layout.pattern = %d{ISO8601} %-5p %c{1} %m%n
appender.file.policies.type = Policies
appender.file.policies.size.type = SizeBasedTriggeringPolicy
appender.file.policies.size.size = 10MB
appender.file.strategy.type = DefaultRolloverStrategy
appender.file.strategy.max = 4
rootLogger.level = info
rootLogger.appenderRef.file.ref = file
rootLogger.appenderRef.console.ref = console
rootLogger.appenderRef.console.level = error
"""

# Elasticsearch's default. The password is 256 random bits, so more rounds would add nothing.
_HASH_ROUNDS = 10_000


def config_files(
    endpoint: Endpoint, options: Mapping[str, object], jvm_options: list[str]
) -> dict[str, str]:
    """Each file's name and text. `options` adds to elasticsearch.yml, and wins over ours."""
    options = {**_EVERY_NODE, "http.port": endpoint.port, **options}
    return {
        # JSON is YAML, and quotes any path safely.
        "elasticsearch.yml": json.dumps(options, indent=2, ensure_ascii=False) + "\n",
        "jvm.options": "\n".join([*jvm_options, *_JVM_OPTIONS, ""]),
        "log4j2.properties": _LOGGING,
        "users": f"{endpoint.username}:{_password_hash(endpoint.password)}\n",
        "users_roles": f"superuser:{endpoint.username}\n",
    }


def _password_hash(password: str) -> str:
    """The file realm's PBKDF2 form, which `elasticsearch-users` would take seconds to write."""
    salt = secrets.token_bytes(32)
    key = hashlib.pbkdf2_hmac("sha512", password.encode(), salt, _HASH_ROUNDS, dklen=32)
    encoded = "$".join(base64.b64encode(part).decode() for part in (salt, key))
    return f"{{PBKDF2}}{_HASH_ROUNDS}${encoded}"
