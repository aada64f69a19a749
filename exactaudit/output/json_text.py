"""JSON that can be read from the top: a line for each field, and for each item of a list."""

import json
from collections.abc import Mapping


def listing_text(document: Mapping[str, object]) -> str:
    lines = []
    for key, value in document.items():
        text = json.dumps(value)
        if isinstance(value, list) and value:
            text = "[\n" + ",\n".join(f"  {json.dumps(item)}" for item in value) + "\n ]"
        lines.append(f' "{key}": {text}')
    return "{\n" + ",\n".join(lines) + "\n}\n"
