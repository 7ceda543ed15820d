"""One finished picture."""

from dataclasses import dataclass, field

from reports.diagram.scene import Scene
from reports.diagram.svg import svg_text


@dataclass(frozen=True)
class Sheet:
    title: str
    """What it shows, like `Threats T1 to T6`."""
    _heading: str = field(repr=False)
    _scene: Scene = field(repr=False)
    _zoom: float = field(repr=False)

    @property
    def size(self) -> tuple[float, float]:
        """Its width and height in points."""
        return self._scene.width * self._zoom, self._scene.height * self._zoom

    @property
    def foreign_characters(self) -> set[str]:
        """Those that DejaVu Sans lacks, and that a font of the computer must supply."""
        return self._scene.foreign_characters()

    def svg(self, *, font: bool = True) -> str:
        """As SVG, which carries its own letters unless `font` is false."""
        return svg_text(self._scene, self._zoom, self.title, font)

    def png(self) -> bytes:
        from reports.diagram.typesetting import png_bytes

        return png_bytes(self)
