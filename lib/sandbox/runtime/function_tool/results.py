"""A return value as text for the model, with the images in it taken out as files."""

import base64
import dataclasses
import enum
import io
import json
import math
import re
import sys
from typing import Any

SIGNATURES = {"png": rb"\x89PNG\r\n", "jpeg": rb"\xff\xd8\xff", "gif": rb"GIF8[79]a", "webp": rb"(?s)RIFF....WEBP"}
DEEPEST_IMAGE = 3


def format_of(data: bytes) -> str | None:
    return next((name for name, signature in SIGNATURES.items() if re.match(signature, data)), None)


def is_instance(value: object, module: str, name: str) -> bool:
    """Imports nothing: a value cannot be of a class that was never loaded."""
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def image_bytes(value: Any) -> bytes | None:
    if isinstance(value, bytes):
        return value
    if is_instance(value, "autogen_core", "Image"):
        return base64.b64decode(value.to_base64())
    if is_instance(value, "PIL.Image", "Image"):
        drawable = value if value.mode in ("RGB", "RGBA", "L", "P", "1") else value.convert("RGBA")
        drawable.save(buffer := io.BytesIO(), format="png")
    elif is_instance(value, "matplotlib.figure", "Figure"):
        value.savefig(buffer := io.BytesIO(), format="png")
    else:
        return None
    return buffer.getvalue()


def without_images(value: Any, files: list[dict[str, str]], depth: int = 0) -> Any:
    if type(value) in (str, int, float, bool) or depth > DEEPEST_IMAGE:
        return value
    if type(value) in (list, tuple):
        return type(value)(without_images(item, files, depth + 1) for item in value)
    if type(value) is dict:
        return {key: without_images(item, files, depth + 1) for key, item in value.items()}
    data = image_bytes(value)
    if not (image_format := data and format_of(data)):
        return value
    name = f"image-{len(files) + 1}.{image_format}"
    files.append({"name": name, "mediaType": f"image/{image_format}", "data": base64.b64encode(data).decode()})
    return f"[Image: {name}]"


def model_text(model: Any) -> str:
    dumped = model.model_dump()
    try:
        return json.dumps(dumped) if isinstance(dumped, dict) else str(dumped)
    except TypeError:
        return json.dumps(model.model_dump(mode="json"))


def json_value(value: Any) -> Any:
    """What JSON has no type for, such as a date or a decimal, becomes its text."""
    if isinstance(value, enum.Enum):
        return json_value(value.value)
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if value is None or isinstance(value, (str, int)):
        return value
    if isinstance(value, dict):
        return {str(json_value(key)): json_value(item) for key, item in value.items()}
    if isinstance(value, (list, tuple, set, frozenset)):
        return [json_value(item) for item in value]
    if dataclasses.is_dataclass(value) and not isinstance(value, type):
        return json_value(dataclasses.asdict(value))
    if is_instance(value, "pydantic.main", "BaseModel"):
        return value.model_dump(mode="json")
    if is_instance(value, "pandas", "DataFrame"):
        return json_value(value.to_dict("records"))
    return json_value(value.tolist()) if hasattr(value, "tolist") else str(value)


def describe_as_json(value: Any) -> dict[str, Any]:
    """For a step. A text stays as it is."""
    files: list[dict[str, str]] = []
    plain = json_value(without_images(value, files))
    return {"content": plain if isinstance(plain, str) else json.dumps(plain, ensure_ascii=False), "files": files}


def describe_result(value: Any) -> dict[str, Any]:
    if is_instance(value, "pydantic.main", "BaseModel"):
        return {"content": model_text(value), "files": []}
    files: list[dict[str, str]] = []
    stripped = without_images(value, files)
    return {"content": str(stripped if files else value), "files": files}
