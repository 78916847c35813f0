"""Catalogers who create, edit and merge, and write down everything that is acknowledged."""

import http.client
import json
import random
import threading
import time
from dataclasses import dataclass, field
from typing import Any, NamedTuple

SURNAMES, CHARACTERS = "王李張劉陳楊黃趙", "文武仁義禮智信忠孝廉德明光華國家"
# Few enough that writers often want the same record.
RECENT = 16
GIVE_UP_SECONDS = 300


class Answer(NamedTuple):
    status: int
    body: Any
    etag: str


@dataclass
class Ledger:
    created: dict[str, int] = field(default_factory=dict)  # mark -> serial
    edited: list[tuple[int, int, str]] = field(default_factory=list)  # serial, revision, mark
    merged: list[tuple[int, int]] = field(default_factory=list)
    unanswered: int = 0
    faults: list[str] = field(default_factory=list)

    def __len__(self) -> int:
        return len(self.created) + len(self.edited) + len(self.merged)


def ask(port: int, method: str, path: str, body: Any = None, **headers: str) -> Answer | None:
    """None if there was no answer."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request(method, path, json.dumps(body) if body else None, named)
        response = connection.getresponse()
        content = response.read()
        # A server killed within its headers leaves what looks like an answer with no body.
        return Answer(response.status, json.loads(content), response.headers.get("ETag", ""))
    except (OSError, http.client.HTTPException, ValueError):
        return None
    finally:
        connection.close()


class Writer(threading.Thread):
    def __init__(self, number: int, port: int, token: str, ledger: Ledger, done: threading.Event):
        super().__init__(name=f"writer-{number}", daemon=True)
        self._port, self._token, self._ledger, self._done = port, token, ledger, done
        self._random = random.Random(number)
        self._marks = (f"{number}-{count}" for count in range(10**9))

    def run(self) -> None:
        try:
            while not self._done.is_set():
                recent = list(self._ledger.created.values())[-RECENT:]
                draw = self._random.random()
                if len(recent) < 2 or draw < 0.4:
                    self._create()
                elif draw < 0.85:
                    self._edit(self._random.choice(recent))
                else:
                    self._merge(*self._random.sample(recent, 2))
        except Exception as error:
            self._ledger.faults.append(f"{self.name} stopped: {error!r}")

    def _create(self) -> None:
        mark = next(self._marks)
        name = self._random.choice(SURNAMES) + "".join(self._random.choices(CHARACTERS, k=2))
        record = {"name": name, "native_place": {"original": "[不詳]"}, "specialties": [mark]}
        answer = self._insist("POST", "/api/persons?confirm=true", record, Idempotency_Key=mark)
        if self._expect(answer, 201):
            self._ledger.created[mark] = answer.body["id"]

    def _edit(self, id: int) -> None:
        read = self._insist("GET", f"/api/persons/{id}")
        if self._expect(read, 200, 301):
            mark = next(self._marks)
            record = read.body | {"specialties": [*read.body["specialties"], mark]}
            answer = self._insist(
                "PUT", f"/api/persons/{id}?confirm=true", record, If_Match=read.etag
            )
            if self._expect(answer, 200, 301, 412):
                self._ledger.edited.append((id, answer.body["revision"], mark))

    def _merge(self, id: int, into: int) -> None:
        answer = self._insist("POST", f"/api/persons/{id}/merge", {"into": into})
        if self._expect(answer, 200, 409):
            self._ledger.merged.append((id, into))

    def _insist(self, method: str, path: str, body: Any = None, **headers: str) -> Answer:
        """Sends the very same request until it gets an answer that is not a 503."""
        deadline = time.monotonic() + GIVE_UP_SECONDS
        while time.monotonic() < deadline:
            answer = ask(
                self._port, method, path, body, Authorization=f"Bearer {self._token}", **headers
            )
            if answer and answer.status != 503:
                return answer
            self._ledger.unanswered += 1
            time.sleep(0.3)
        raise TimeoutError(f"service did not resume for {method} {path}")

    def _expect(self, answer: Answer, success: int, *refusals: int) -> bool:
        if answer.status not in (success, *refusals):
            self._ledger.faults.append(f"unexpected {answer.status}: {answer.body}")
        return answer.status == success
