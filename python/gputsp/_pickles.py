"""A problem's state in a pickle: the typed model and its version, or what 0.2.0 stored."""

import codecs
import os
import re
import tempfile
from typing import Any

from . import _core, _model
from ._errors import InvalidInput
from ._files import is_path
from ._frames import Sample
from ._keywords import plain_values
from ._model import Model

VERSION = 2


def state_of(model: Model) -> dict[str, Any]:
    frame = vars(model.frame) if model.frame else None
    return vars(model) | {"version": VERSION, "input": model.input.state(), "frame": frame}


def model_of(state: Any) -> Model:
    if isinstance(state, tuple):
        return _migrate_version_1(*state)
    if state["version"] != VERSION:
        raise InvalidInput(
            f"the pickle has version {state['version']}, and this gputsp reads up to {VERSION}"
        )
    frame = Sample(**state["frame"]) if state["frame"] else None
    stops = _core.Input.from_state(state["input"])
    return Model(stops, state["paths"], state["frame_notes"], frame)


def _migrate_version_1(source: Any, keywords: dict[str, Any], notes: list[str]) -> Model:
    """It has the arguments of `Problem`, with each file as its name, contents and location."""
    locations: list[bytes] = []
    with tempfile.TemporaryDirectory() as folder:

        def restored(given: Any) -> Any:
            if not (isinstance(given, tuple) and len(given) == 3 and isinstance(given[0], bytes)):
                return given
            name, contents, location = given
            locations.append(location)
            path = os.path.join(tempfile.mkdtemp(dir=folder), os.path.basename(os.fsdecode(name)))
            with open(path, "wb") as file:
                file.write(_as_version_1_read_it(contents))
            return path

        given = {name: restored(value) for name, value in plain_values(keywords).items()}
        model = _make_as_version_1_did(restored(source), given)
    # The notes were stored in the command's terms.
    notes = [re.sub(r"--([a-z]+)", r"`\1`", note) for note in notes]
    return Model(model.input, locations, notes)


def _make_as_version_1_did(source: Any, given: dict[str, Any]) -> Model:
    """Where input is now refused, version 1 took the reading that the error advises."""
    given["ignore"] = ["#", "title", "names"]
    if is_path(source):
        given["ignore"] += ["z", "depot"]
        given["tool_order"] = "free"
    followed: set[str] = set()
    while True:
        try:
            return _model.make(source, dict(given))
        except InvalidInput as error:
            if followed.issuperset(error._advice):
                raise
            followed.update(error._advice)
            for name, _, value in (setting.partition("=") for setting in error._advice):
                typed = int(value) if name in ("depot", "speed", "salesmen", "min_stops") else value
                given[name] = [*given[name], value] if name == "ignore" else typed


def _as_version_1_read_it(contents: bytes) -> bytes:
    """Version 1 guessed the encoding of text that declared none, and took off Markdown's fences."""
    marks = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE, b"\x93NUMPY")
    if contents.startswith(marks):
        return contents
    if b"\0" in contents:
        is_little = contents[1::2].count(0) > contents[::2].count(0)
        text = "\ufeff" + contents.decode("utf-16-le" if is_little else "utf-16-be")
    else:
        try:
            text = contents.decode()
        except UnicodeDecodeError:
            if re.match(rb"<\?xml[^>]*encoding\s*=\s*.(?!(?i:utf|uc))\w", contents):
                return contents
            text = "\ufeff" + contents.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")
    return re.sub(r"\A(\ufeff?)```[^\r\n]*(.*)```\s*\Z", r"\1\2", text, flags=re.S).encode()
