"""Makes layers, runs the algorithms by their ids, and reads the outputs back."""

from dataclasses import dataclass

import numpy as np
from qgis.core import (
    QgsFeature,
    QgsGeometry,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProject,
    QgsVectorLayer,
)

MEMORY = "TEMPORARY_OUTPUT"
UNIT = 100
"""Metres to the millimetre in the default frame, which is 180 × 120 mm."""
DEFAULTS = {
    "LABEL": "name",
    "EXTENT": "0,18000,0,12000 [EPSG:3857]",
    "FRAME_WIDTH": 180,
    "FONT": "DejaVu Sans",
    **dict.fromkeys(["LEADERS", "BOXES", "UNLABELED", "FRAME"], MEMORY),
}


class Log(QgsProcessingFeedback):
    """Keeps what an algorithm says."""

    def __init__(self):
        super().__init__()
        self.notes, self.warnings = [], []

    def pushInfo(self, text):
        self.notes.append(text)

    def pushWarning(self, text):
        self.warnings.append(text)

    def reportError(self, text, fatal=False):
        self.warnings.append(text)

    @property
    def text(self):
        return "\n".join(self.notes + self.warnings)


@dataclass
class Run:
    """A finished run. ``run["BOXES"]`` gives an output's features."""

    results: dict
    log: Log

    def layer(self, output):
        result = self.results[output]
        return result if isinstance(result, QgsVectorLayer) else QgsVectorLayer(result, output)

    def __getitem__(self, output):
        layer = self.layer(output)
        return list(layer.getFeatures())

    def values(self, output, field="label_text"):
        return [feature[field] for feature in self[output]]

    def by_text(self, output):
        return {feature["label_text"]: feature for feature in self[output]}

    def warning(self, words):
        """The one warning that has these words."""
        found = [text for text in self.log.warnings if words in text]
        assert len(found) == 1, self.log.text
        return found[0]


def make_layer(rows, fields="name:string", geometry="Point", crs="EPSG:3857"):
    """A memory layer from rows of a geometry (WKT or None) and attribute values."""
    uri = f"{geometry}?" + "&".join([f"crs={crs}"] * bool(crs) + [f"field={f}" for f in fields.split(",")])
    layer = QgsVectorLayer(uri, "places", "memory")
    features = []
    for wkt, *values in rows:
        feature = QgsFeature(layer.fields())
        feature.setAttributes(values)
        if wkt is not None:
            feature.setGeometry(QgsGeometry.fromWkt(wkt))
        features.append(feature)
    assert layer.dataProvider().addFeatures(features)[0]
    layer.updateExtents()
    return layer


def at(x_mm, y_mm):
    """The WKT of a point in the default frame."""
    return f"Point({x_mm * UNIT} {y_mm * UNIT})"


def rectangle(x0, y0, x1, y1):
    """The WKT of a rectangle on the default frame's paper."""
    ring = [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)]
    return "Polygon(({}))".format(", ".join(f"{x * UNIT} {y * UNIT}" for x, y in ring))


def places(points_mm, names=None):
    """A layer of named points in the default frame."""
    names = names or [f"Place {index + 1}" for index in range(len(points_mm))]
    return make_layer([(at(x, y), name) for (x, y), name in zip(points_mm, names)], "name:string(0)")


def scatter(count, seed=1, size=(180, 120)):
    """Points spread over a frame."""
    return (np.random.default_rng(seed).uniform(0.02, 0.98, (count, 2)) * size).tolist()


def run(layer, algorithm="labelextent", log=None, **parameters):
    """Run an algorithm as a script does. A parameter given as None is left out."""
    import processing

    log = log or Log()
    context = QgsProcessingContext()
    context.setProject(QgsProject.instance())
    given = {
        name: value for name, value in {**DEFAULTS, "INPUT": layer, **parameters}.items() if value is not None
    }
    return Run(processing.run(f"boundarylabeling:{algorithm}", given, feedback=log, context=context), log)
