"""Builds projects with print layouts, and labels them as a script does."""

import threading

import numpy as np
from qgis.core import (
    QgsApplication,
    QgsCoordinateReferenceSystem,
    QgsCoordinateTransformContext,
    QgsFeature,
    QgsGeometry,
    QgsLayoutItemLabel,
    QgsLayoutItemMap,
    QgsLayoutItemPolygon,
    QgsLayoutItemShape,
    QgsMarkerSymbol,
    QgsPointXY,
    QgsPrintLayout,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsReadWriteContext,
    QgsRectangle,
    QgsSingleSymbolRenderer,
    QgsVectorFileWriter,
    QgsVectorLayer,
)
from qgis.PyQt.QtCore import QPointF, QRectF
from qgis.PyQt.QtGui import QPolygonF
from qgis.PyQt.QtXml import QDomDocument

ALGORITHM = "boundarylabeling:labellayoutmap"
EXTENT = (500_000, 5_000_000, 518_000, 5_012_000)
FRAME = (58, 45, 180, 120)


class Log(QgsProcessingFeedback):
    """Keeps what an algorithm says."""

    def __init__(self):
        super().__init__()
        self.notes, self.warnings, self.errors = "", "", ""

    def pushInfo(self, text):
        self.notes += text + "\n"

    def pushWarning(self, text):
        self.warnings += text + "\n"

    def reportError(self, text, fatal=False):
        self.errors += text + "\n"


def spread(count, extent=EXTENT, seed=4, inset=0.05):
    """Points all over an extent."""
    low, high = np.array(extent[:2]), np.array(extent[2:])
    return (low + np.random.default_rng(seed).uniform(inset, 1 - inset, (count, 2)) * (high - low)).tolist()


def save_layer(path, kind, crs, rows):
    """A GeoPackage from rows of a geometry, a name and a class."""
    layer = QgsVectorLayer(f"{kind}?crs={crs}&field=name:string&field=kind:integer", "", "memory")
    for geometry, *values in rows:
        feature = QgsFeature(layer.fields())
        feature.setGeometry(geometry)
        feature.setAttributes(values)
        layer.dataProvider().addFeature(feature)
    options = QgsVectorFileWriter.SaveVectorOptions()
    QgsVectorFileWriter.writeAsVectorFormatV3(layer, str(path), QgsCoordinateTransformContext(), options)
    return QgsVectorLayer(str(path), path.stem)


def run_across(meanwhile, scene, algorithm_id, **parameters):
    """The three phases of a background run, with something done after the first."""
    algorithm = QgsApplication.processingRegistry().createAlgorithmById(algorithm_id)
    context, log, results = QgsProcessingContext(), Log(), {}
    context.setProject(scene.project)
    parameters = {"LABEL": "name", **scene.files(), **parameters}
    assert algorithm.prepare(parameters, context, log)
    meanwhile()
    worker = threading.Thread(target=lambda: results.update(algorithm.runPrepared(parameters, context, log)))
    worker.start()
    worker.join()
    algorithm.postProcess(context, log)
    assert not log.errors
    return results


class Scene:
    """Towns as red dots, and a layout named "Sheet" with a map named "main"."""

    def __init__(self, project, folder, crs="EPSG:32633", extent=EXTENT, points=None):
        project.clear()
        project.setCrs(QgsCoordinateReferenceSystem(crs))
        self.project, self.folder, self.crs = project, folder, crs
        folder.mkdir(exist_ok=True)
        self.towns = self.add_points("towns", "Town", spread(24, extent) if points is None else points)
        self.layout = QgsPrintLayout(project)
        self.layout.initializeDefaults()
        self.layout.setName("Sheet")
        project.layoutManager().addLayout(self.layout)
        self.map = self.add_map("main", FRAME, extent)

    def add_points(self, name, prefix, points):
        rows = [
            (QgsGeometry.fromPointXY(QgsPointXY(*point)), f"{prefix}{index:02}", index % 3)
            for index, point in enumerate(points)
        ]
        layer = save_layer(self.folder / f"{name}.gpkg", "Point", self.crs, rows)
        dot = QgsMarkerSymbol.createSimple({"color": "red", "outline_style": "no", "size": "1"})
        layer.setRenderer(QgsSingleSymbolRenderer(dot))
        return self.project.addMapLayer(layer)

    def add_map(self, name, rect, extent=EXTENT):
        item = self.add(QgsLayoutItemMap(self.layout), rect)
        item.setId(name)
        item.setCrs(self.project.crs())
        item.zoomToExtent(QgsRectangle(*extent))
        return item

    def add(self, item, rect):
        self.layout.addLayoutItem(item)
        item.attemptSetSceneRect(QRectF(*rect))
        return item

    def add_note(self, rect):
        return self.add(QgsLayoutItemLabel(self.layout), rect)

    def clip(self, corners=None):
        """Clip the map to a polygon on the page, or to the ellipse in its frame. Gives that outline."""
        if corners:
            shape = QgsLayoutItemPolygon(QPolygonF([QPointF(*each) for each in corners]), self.layout)
            self.layout.addLayoutItem(shape)
        else:
            shape = self.add(QgsLayoutItemShape(self.layout), FRAME)
            shape.setShapeType(QgsLayoutItemShape.Shape.Ellipse)
        self.map.itemClippingSettings().setSourceItem(shape)
        self.map.itemClippingSettings().setEnabled(True)
        return shape.clipPath()

    def add_atlas(self, extents):
        """Make the map follow a hidden coverage of rectangles."""
        rows = [
            (QgsGeometry.fromRect(QgsRectangle(*each)), f"Sheet {n}", n) for n, each in enumerate(extents)
        ]
        coverage = self.project.addMapLayer(
            save_layer(self.folder / "sheets.gpkg", "Polygon", self.crs, rows)
        )
        atlas = self.layout.atlas()
        atlas.setCoverageLayer(coverage)
        self.project.layerTreeRoot().findLayer(coverage).setItemVisibilityChecked(False)
        atlas.setPageNameExpression("name")
        atlas.setEnabled(True)
        self.map.setAtlasDriven(True)
        self.map.setAtlasScalingMode(QgsLayoutItemMap.AtlasScalingMode.Auto)
        self.map.setAtlasMargin(0)
        return coverage

    def add_slots(self):
        """Twelve boxes on either side of the default extent."""
        left, bottom, right, _ = EXTENT
        corners = [(x, bottom + 200 + 1000 * row) for x in (left - 2200, right + 200) for row in range(12)]
        rows = [(QgsGeometry.fromRect(QgsRectangle(x, y, x + 2000, y + 600)), "", 0) for x, y in corners]
        return self.project.addMapLayer(save_layer(self.folder / "slots.gpkg", "Polygon", self.crs, rows))

    def as_extent(self):
        """The default map's frame, for the algorithms that take no layout."""
        left, bottom, right, top = EXTENT
        return {"EXTENT": f"{left},{right},{bottom},{top} [{self.crs}]", "FRAME_WIDTH": FRAME[2]}

    def files(self, name="labels", suffix="gpkg"):
        return {
            output: str(self.folder / f"{name}_{output.lower()}.{suffix}") for output in ("LEADERS", "BOXES")
        }

    def run(self, log=None, **parameters):
        """Label the map, into files unless told otherwise. A parameter given as None is left out."""
        import processing

        self.log = log or Log()
        given = {"INPUT": self.towns, "LABEL": "name", "LAYOUT": self.layout.name(), "FONT": "DejaVu Sans"}
        given = {**given, **self.files(), **parameters}
        given = {name: value for name, value in given.items() if value is not None}
        results = processing.run(ALGORITHM, given, feedback=self.log)
        # Processing only logs what goes wrong in an algorithm's last phase.
        assert not self.log.errors
        return results

    def results(self, name):
        """The project's result layers of that name: "Labels" or "Leaders"."""
        return self.project.mapLayersByName(name)

    def result(self, name):
        (layer,) = self.results(name)
        return layer

    def texts(self):
        return sorted(box["label_text"] for box in self.result("Labels").getFeatures())

    def maps(self):
        return [item for item in self.layout.items() if isinstance(item, QgsLayoutItemMap)]

    def overlay(self):
        (item,) = (each for each in self.maps() if each is not self.map)
        return item

    def as_xml(self, item=None):
        """All that is saved of the layout, or of one item."""
        document = QDomDocument()
        if item is None:
            document.appendChild(self.layout.writeXml(document, QgsReadWriteContext()))
        else:
            item.writeXml(
                document.appendChild(document.createElement("root")).toElement(),
                document,
                QgsReadWriteContext(),
            )
        return document.toString()

    def save(self):
        path = self.folder / "project.qgz"
        assert self.project.write(str(path))
        return path

    def reopen(self):
        self.read(self.save())

    def read(self, path):
        name, towns, uuid = self.layout.name(), self.towns.id(), self.map.uuid()
        self.project.clear()
        assert self.project.read(str(path))
        self.layout = self.project.layoutManager().layoutByName(name)
        self.towns, self.map = self.project.mapLayer(towns), self.layout.itemByUuid(uuid)
