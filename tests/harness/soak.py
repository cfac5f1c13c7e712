"""Many clients that edit, build, ask, cancel and vanish on one daemon, with every answer checked.

The clients draw on a few shared programs, so they meet in the daemon's caches. New versions keep
coming. Each version's right answers come from a daemon that has seen nothing else.
"""

import json
import threading
import time
from collections import Counter, deque
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from random import Random
from typing import Any, NamedTuple

from harness.history import History, first_difference
from harness.random_program import RandomProgram
from harness.rpc import CHECK, EMIT, EXPLAIN, OPTIMIZE, Client, Message
from harness.sandbox import PATIENCE, Sandbox

CLIENTS = 16
PROGRAMS = 4
# After so many edits a program is replaced, so that sizes do not drift.
EDITS = 40
CANCELLED = -32800


class Question(NamedTuple):
    method: str
    # The kind of output, or the file to explain.
    detail: str = ""

    def ask(self, box: Sandbox, client: Client, folder: str, output: str = "output") -> int:
        params: Message = {"entry": box.uri(f"{folder}/main.mlb")}
        if self.method == EMIT:
            params |= {"kind": self.detail, "output": box.uri(f"{folder}/{output}")}
        elif self.method == EXPLAIN:
            params["textDocument"] = {"uri": box.uri(f"{folder}/{self.detail}")}
        return client.start(self.method, **params)

    def answer(self, box: Sandbox, response: Message, folder: str, output: str = "output") -> Any:
        """Without what may differ: the folder's name, the work done and the verdicts turned."""
        assert "result" in response, response["error"]
        text = json.dumps({**response["result"], "stages": None, "turned": None})
        result = json.loads(text.replace(f"{box.folder}/{folder}/", "/"))
        if self.method == EMIT and result["ok"]:
            result["bytes"] = (box.folder / folder / output).read_bytes()
            (box.folder / folder / output).unlink()
        return result


class Version(NamedTuple):
    files: dict[str, str]
    answers: dict[Question, Any]


def fresh_version(box: Sandbox, files: dict[str, str], folder: str) -> Version:
    for old in box.folder.glob(f"{folder}/*"):
        old.unlink()
    for name, text in files.items():
        box.write(f"{folder}/{name}", text)
    questions = [Question(EMIT, "object"), Question(EMIT, "executable"), Question(CHECK),
                 Question(OPTIMIZE),
                 *(Question(EXPLAIN, name) for name in files if name.endswith(".sml"))]
    client = box.editor("--no-server")
    client.channel.settimeout(PATIENCE)
    client.initialize(initializationOptions={"diagnostics": False})
    answers = {question: question.answer(box, client.response(question.ask(box, client, folder)),
                                         folder) for question in questions}
    box.clients.remove(client)
    client.close()
    return Version(files, answers)


class Versions:
    """The latest versions of one changing program."""

    def __init__(self, box: Sandbox, seed: int) -> None:
        self.box = box
        self.seed = seed
        self.made = 0
        self.program = RandomProgram(seed)
        self.latest: deque[Version] = deque(maxlen=6)
        self.lock = threading.Lock()

    def pick(self, random: Random) -> Version:
        with self.lock:
            if not self.latest or random.random() < 0.1:
                self.made += 1
                if self.made % EDITS == 0:
                    self.program = RandomProgram(random.getrandbits(32))
                self.latest.append(fresh_version(self.box, self.program.edit()[1],
                                                 f"fresh{self.seed}"))
            return random.choice(self.latest)


class User:
    def __init__(self, box: Sandbox, versions: Versions, shared: Version, seed: int) -> None:
        self.box = box
        self.versions = versions
        self.shared = shared
        self.random = Random(seed)
        self.name = f"user{seed}"
        self.done: Counter[str] = Counter()
        self.version = versions.pick(self.random)
        self.arrive()
        # With no unsaved text, it meets the other users in one workspace.
        self.builder = box.client()
        self.builder.channel.settimeout(PATIENCE)

    def arrive(self) -> None:
        self.history = History(self.box, f"{self.name}/main.mlb")
        self.history.client.channel.settimeout(PATIENCE)
        self.show(self.version, save=True)

    def show(self, version: Version, save: bool) -> None:
        self.version = version
        self.history.update({f"{self.name}/{name}": text for name, text in version.files.items()},
                            save)

    def start(self, output: str = "output") -> tuple[Question, int]:
        question = self.random.choice(list(self.version.answers))
        return question, question.ask(self.box, self.history.client, self.name, output)

    def compare(self, answer: Any, question: Question, version: Version) -> None:
        right = version.answers[question]
        assert answer == right, first_difference(answer, right, f"{self.name}: {question}")
        self.done[f"answers to {question.method}"] += 1

    def pause(self) -> None:
        time.sleep(self.random.random() ** 3 / 5)

    def edit(self) -> None:
        self.show(self.versions.pick(self.random), save=self.random.random() < 0.4)
        self.done["edits"] += 1
        self.ask()

    def ask(self) -> None:
        question, request = self.start()
        response = self.history.client.response(request)
        self.compare(question.answer(self.box, response, self.name), question, self.version)

    def ask_about_shared(self) -> None:
        question = self.random.choice(list(self.shared.answers))
        response = self.builder.response(question.ask(self.box, self.builder, "shared", self.name))
        self.compare(question.answer(self.box, response, "shared", self.name), question,
                     self.shared)

    def cancel(self) -> None:
        output = f"output{self.history.client.last_id}"
        question, request = self.start(output)
        self.pause()
        self.history.client.notify("$/cancelRequest", id=request)
        response = self.history.client.response(request)
        if response.get("error", {}).get("code") == CANCELLED:
            self.done["cancellations"] += 1
        else:
            self.compare(question.answer(self.box, response, self.name, output), question,
                         self.version)

    def type_ahead(self) -> None:
        """An edit while a request runs leaves its answer alone."""
        old, new = self.version, self.versions.pick(self.random)
        if old.files.keys() <= new.files.keys():
            question, request = self.start()
            self.pause()
            self.show(new, save=False)
            response = self.history.client.response(request)
            self.compare(question.answer(self.box, response, self.name), question, old)

    def vanish(self) -> None:
        self.start("abandoned")
        self.pause()
        self.box.clients.remove(self.history.client)
        self.history.client.close()
        self.done["disconnections"] += 1
        self.arrive()

    def step(self) -> None:
        actions = {self.edit: 8, self.ask: 3, self.ask_about_shared: 2, self.cancel: 3,
                   self.type_ahead: 3, self.vanish: 1}
        self.random.choices(list(actions), list(actions.values()))[0]()


def soak(box: Sandbox, seed: int, goes_on: Callable[[int], bool]) -> Counter[str]:
    """Each client takes steps while `goes_on` holds of their number. Gives what was done."""
    box.client()
    shared = fresh_version(box, RandomProgram(seed).model.files(), "shared")
    programs = [Versions(box, seed + number) for number in range(PROGRAMS)]
    failed = threading.Event()

    def work(number: int) -> Counter[str]:
        try:
            user = User(box, programs[number % PROGRAMS], shared, seed + number)
            steps = 0
            while goes_on(steps) and not failed.is_set():
                user.step()
                steps += 1
            return user.done
        except Exception:
            failed.set()
            raise

    with ThreadPoolExecutor(CLIENTS) as pool:
        done = sum(pool.map(work, range(CLIENTS)), Counter[str]())
    done["versions"] = sum(program.made for program in programs)
    return done
