"""A JSON Schema as the members of a surface. Descriptions, titles and the names of classes are left out."""

import json

from tests.compatibility.surface import LISTED, REQUIRED, trait

_BOUNDS = {
    **{name: name for name in ("minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems")},
    "exclusiveMinimum": "minAbove",
    "exclusiveMaximum": "maxBelow",
    "maxProperties": "maxKeys",
    "pattern": "pattern",
}


def taken(schema, root=None, name=""):
    """What a caller may send, or what is stored."""
    members = {}
    for path, node, is_required in _nodes(schema, root or schema, name):
        traits = members.setdefault(path, set())
        traits |= _types(node) | _values(node) | ({REQUIRED} if is_required else set())
        traits |= {trait(f"!{word}", node[key]) for key, word in _BOUNDS.items() if key in node}
        traits |= {LISTED} if _values(node) else set()
        if node.get("default") is not None:
            traits.add(trait("default", json.dumps(node["default"], separators=(",", ":"))))
    return _named(members)


def given(schema, root=None, name=""):
    """What a caller gets. Each type that a field may have is one more that the caller must handle."""
    members = {}
    for path, node, is_required in _nodes(schema, root or schema, name):
        traits = members.setdefault(path, set())
        traits |= (
            {f"!{each}" for each in _types(node)} | _values(node) | ({"always"} if is_required else set())
        )
    return _named(members)


def _named(members):
    return {path: traits for path, traits in members.items() if path}


def _types(node):
    types = node.get("type", [])
    return {
        f"{each}/{node['format']}" if "format" in node and each == "string" else each
        for each in ([types] if isinstance(types, str) else types)
    }


def _values(node):
    return {trait("", each) for each in node.get("enum", [node["const"]] if "const" in node else [])}


def _nodes(node, root, path, is_required=False, within=()):
    """Each schema that applies at a path, such as `seats.*.wagers`."""
    if not isinstance(node, dict):
        return
    yield path, node, is_required
    if (ref := node.get("$ref")) and ref not in within:
        yield from _nodes(_resolved(ref, root), root, path, False, (*within, ref))
    for each in (*node.get("anyOf", ()), *node.get("oneOf", ()), *node.get("allOf", ())):
        yield from _nodes(each, root, path, False, within)
    below = [
        *node.get("properties", {}).items(),
        *((str(place), each) for place, each in enumerate(node.get("prefixItems", ()))),
        *(("*", node.get(key)) for key in ("items", "additionalProperties")),
        *(("*", each) for each in node.get("patternProperties", {}).values()),
    ]
    for name, each in below:
        yield from _nodes(each, root, f"{path}.{name}".lstrip("."), name in node.get("required", ()), within)


def _resolved(ref, root):
    for key in ref.split("/")[1:]:
        root = root[key]
    return root
