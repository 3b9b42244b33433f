"""A matplotlib backend with no window: `plt.show()` saves each open figure in the current folder."""

import builtins
import itertools
import os

from matplotlib import pyplot
from matplotlib.backend_bases import FigureManagerBase
from matplotlib.backends.backend_agg import FigureCanvasAgg


class FigureManager(FigureManagerBase):
    def show(self) -> None:
        figure = self.canvas.figure
        # A notebook names each figure in its output.
        if display := getattr(builtins, "display", None):
            display(figure)
        if not self.canvas.is_saved:
            names = (f"figure-{number}.png" for number in itertools.count(1))
            figure.savefig(next(name for name in names if not os.path.lexists(name)), bbox_inches="tight")

    @classmethod
    def pyplot_show(cls, *, block: bool | None = None) -> None:
        for number in pyplot.get_fignums():
            pyplot.figure(number).canvas.manager.show()
        pyplot.close("all")


class FigureCanvas(FigureCanvasAgg):
    manager_class = FigureManager
    # The code has put a picture of it in the folder, so showing it must not make a second.
    is_saved = False

    def print_figure(self, filename: object, *args: object, **options: object) -> None:
        super().print_figure(filename, *args, **options)
        if isinstance(filename, (str, os.PathLike)):
            path = os.path.relpath(filename)
            self.is_saved |= not path.startswith("..") and path.lower().endswith((".png", ".jpg", ".jpeg", ".webp"))
