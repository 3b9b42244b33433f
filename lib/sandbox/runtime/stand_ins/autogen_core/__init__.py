"""Stands in, where AutoGen is not installed, for the parts of autogen_core that tools use."""

import base64
import io
import os
import pathlib
from collections.abc import Callable
from typing import Any

from function_tool.results import format_of


class CancellationToken:
    """Only the tool itself can cancel one: stopping a run ends the whole process."""

    def __init__(self) -> None:
        self._is_cancelled = False
        self._callbacks: list[Callable[[], object]] = []

    def is_cancelled(self) -> bool:
        return self._is_cancelled

    def cancel(self) -> None:
        self._is_cancelled = True
        while self._callbacks:
            self._callbacks.pop(0)()

    def add_callback(self, callback: Callable[[], object]) -> None:
        self._callbacks.append(callback)
        if self._is_cancelled:
            self.cancel()

    def link_future(self, future: Any) -> Any:
        self.add_callback(future.cancel)
        return future


class Image:
    """Holds encoded bytes or a Pillow image, so that Pillow is needed only by a tool that uses it."""

    def __init__(self, image: Any) -> None:
        self._content = image if isinstance(image, bytes) else image.convert("RGB")

    @classmethod
    def from_pil(cls, pil_image: Any) -> "Image":
        return cls(pil_image)

    @classmethod
    def from_base64(cls, base64_str: str) -> "Image":
        return cls(base64.b64decode(base64_str))

    @classmethod
    def from_uri(cls, uri: str) -> "Image":
        header, _, data = uri.partition(";base64,")
        if not (header.startswith("data:image/") and data):
            raise ValueError("The URI must be an image in base64, starting with data:image/.")
        return cls.from_base64(data)

    @classmethod
    def from_file(cls, file_path: os.PathLike[str] | str) -> "Image":
        return cls(pathlib.Path(file_path).read_bytes())

    @property
    def image(self) -> Any:
        if isinstance(self._content, bytes):
            import PIL.Image

            self._content = PIL.Image.open(io.BytesIO(self._content)).convert("RGB")
        return self._content

    @property
    def data_uri(self) -> str:
        data = self.to_base64()
        return f"data:image/{format_of(base64.b64decode(data)) or 'png'};base64,{data}"

    def to_base64(self) -> str:
        if isinstance(self._content, bytes):
            return base64.b64encode(self._content).decode()
        self._content.save(buffer := io.BytesIO(), format="png")
        return base64.b64encode(buffer.getvalue()).decode()

    def to_openai_format(self, detail: str = "auto") -> dict[str, Any]:
        return {"type": "image_url", "image_url": {"url": self.data_uri, "detail": detail}}
