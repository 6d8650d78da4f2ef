"""The algorithms as steps of a model."""

import pytest
from layout_scene import Log
from qgis.core import (
    QgsProcessingContext,
    QgsProcessingModelAlgorithm,
    QgsProcessingModelChildAlgorithm,
    QgsProcessingModelChildParameterSource,
    QgsProcessingModelOutput,
    QgsProcessingOutputLayerDefinition,
)
from readback import check_words, on_page, read_words

from qgis_app import ROOT

Source = QgsProcessingModelChildParameterSource
EXAMPLE = ROOT / "resources" / "filter_label_export.model3"
KIND_0 = [f"Town{index:02}" for index in range(0, 24, 3)]


def add_step(model, name, algorithm, inputs, outputs=()):
    step = QgsProcessingModelChildAlgorithm(algorithm)
    step.setChildId(name)
    for key, value in inputs.items():
        step.addParameterSources(key, [value if isinstance(value, Source) else Source.fromStaticValue(value)])
    ends = {output: QgsProcessingModelOutput(output, output) for output in outputs}
    for output, end in ends.items():
        end.setChildId(name)
        end.setChildOutputName(output)
    step.setModelOutputs(ends)
    model.addChildAlgorithm(step)
    model.updateDestinationParameters()


def labeling_model(scene, algorithm, outputs=()):
    """A model that filters the towns and labels them."""
    extent = scene.as_extent()
    frame = {
        "labelextent": extent,
        "connectboxes": {**extent, "SLOTS": scene.add_slots().id()},
        "labellayoutmap": {"LAYOUT": "Sheet"},
    }[algorithm]
    model = QgsProcessingModelAlgorithm("model", "tests")
    add_step(
        model, "filter", "native:extractbyexpression", {"INPUT": scene.towns.id(), "EXPRESSION": "kind = 0"}
    )
    inputs = {"INPUT": Source.fromChildOutput("filter", "OUTPUT"), "LABEL": "name", **frame}
    add_step(model, "label", f"boundarylabeling:{algorithm}", inputs, outputs)
    return model


def run_and_load(model, project, **parameters):
    """Run a model as its dialog does. Its outputs are named as the dialog shows them."""
    import processing

    log, context = Log(), QgsProcessingContext()
    context.setProject(project)
    for output in model.destinationParameterDefinitions():
        target = parameters.pop(output.description())
        parameters[output.name()] = QgsProcessingOutputLayerDefinition(target, project)
    results = processing.runAndLoadResults(model, parameters, feedback=log, context=context)
    assert not log.errors
    return results


def with_field(project, name):
    return [layer for layer in project.mapLayers().values() if name in layer.fields().names()]


ALGORITHMS = pytest.mark.parametrize("algorithm", ["labelextent", "labellayoutmap", "connectboxes"])


@ALGORITHMS
@pytest.mark.parametrize("temporary", [True, False])
def test_as_the_last_step_the_outputs_load_once_and_styled(scene, algorithm, temporary):
    targets = dict.fromkeys(scene.files(), "TEMPORARY_OUTPUT") if temporary else scene.files()
    run_and_load(labeling_model(scene, algorithm, targets), scene.project, **targets)
    leaders, boxes = sorted(with_field(scene.project, "label_side"), key=lambda layer: layer.geometryType())
    assert sorted(box["label_text"] for box in boxes.getFeatures()) == KIND_0
    assert boxes.labelsEnabled()
    assert (leaders.featureCount(), leaders.renderer().symbol().color().name()) == (8, "#404040")
    assert len(scene.project.layerTreeRoot().findLayers()) == len(scene.project.mapLayers())


@ALGORITHMS
def test_a_later_step_can_use_the_layers_and_the_counts(scene, algorithm):
    model = labeling_model(scene, algorithm)
    inputs = {
        "INPUT": Source.fromChildOutput("label", "BOXES"),
        "FIELD_NAME": "serial",
        "START": Source.fromChildOutput("label", "LABELED_COUNT"),
    }
    add_step(model, "number", "native:addautoincrementalfield", inputs, ["OUTPUT"])
    run_and_load(model, scene.project, OUTPUT="TEMPORARY_OUTPUT")
    (numbered,) = with_field(scene.project, "serial")
    assert sorted(box["serial"] for box in numbered.getFeatures()) == list(range(8, 16))


@pytest.mark.parametrize("temporary", [True, False])
def test_the_example_model_filters_labels_and_exports(scene, temporary):
    model = QgsProcessingModelAlgorithm()
    assert model.fromFile(str(EXAMPLE))
    assert model.validate() == (True, [])
    files, pdf = scene.files(), scene.folder / "model.pdf"
    leaders, labels = ["TEMPORARY_OUTPUT"] * 2 if temporary else (files["LEADERS"], files["BOXES"])
    given = {"INPUT": scene.towns, "LABEL": "name", "LAYOUT": "Sheet", "Leaders": leaders, "Labels": labels}
    run_and_load(model, scene.project, FILTER="kind = 1", PDF=str(pdf), **given)
    scene.add_map("inset", (5, 5, 30, 20))
    run_and_load(model, scene.project, FILTER="kind = 0", MAP="main", PDF=str(pdf), **given)
    assert scene.texts() == KIND_0
    check_words(read_words(pdf)[0], on_page(scene.map, scene.result("Labels")))
