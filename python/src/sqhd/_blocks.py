"""A scenario as nested dicts, whose keys have dotted paths."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from ._arrays import is_array
from ._errors import InputError

Block = dict[str, Any]


def nested(settings: Mapping[str, Any], path: str = "") -> Block:
    """Turns {"a.b": 1} into {"a": {"b": 1}}."""
    block: Block = {}
    for key, value in settings.items():
        if not isinstance(key, str):
            raise InputError(f"{path or 'scenario'}: the key {key!r} is not a string")
        head, dot, rest = key.partition(".")
        if dot or isinstance(value, Mapping):
            value = nested({rest: value} if dot else value, join(path, head))
        _merge(block, head, value, path)
    return block


def _merge(block: Block, key: str, value: Any, path: str) -> None:
    if key not in block:
        block[key] = value
    elif isinstance(value, dict) and isinstance(block[key], dict):
        for inner, item in value.items():
            _merge(block[key], inner, item, join(path, key))
    else:
        raise InputError(f"{join(path, key)}: is given twice; keep one")


def blocks(block: Block, path: str) -> Iterator[tuple[str, Block]]:
    yield path, block
    for key, value in list(block.items()):
        if isinstance(value, dict):
            yield from blocks(value, join(path, key))


def leaves(block: Block, path: str) -> Iterator[tuple[str, Any]]:
    for key, value in block.items():
        if isinstance(value, dict) and value:
            yield from leaves(value, join(path, key))
        else:
            yield join(path, key), value


def block_at(root: Block, path: str) -> Block:
    for name in filter(None, path.split(".")):
        root = root.setdefault(name, {})
    return root


def is_list(value: object) -> bool:
    if hasattr(value, "__array__"):
        return is_array(value)
    return isinstance(value, Iterable) and not isinstance(value, (str, bytes, set, frozenset))


def join(path: str, key: str) -> str:
    return f"{path}.{key}" if path else key
