"""Prints docs/parameters.md, from the algorithms themselves."""

from qgis.core import QgsProcessingParameterDefinition
from qgis.PyQt.QtGui import QColor

from qgis_app import start_plugin, start_qgis

Flag = QgsProcessingParameterDefinition.Flag
ORDER = ("labelextent", "labellayoutmap", "connectboxes")
KINDS = {
    "source": "layer",
    "string": "text",
    "boolean": "true or false",
    "crs": "CRS",
    "color": "colour",
    "layoutitem": "map item",
}
HEAD = """# Parameters

`make reference` writes this page from the algorithms. Their ids begin with `boundarylabeling:`. Lengths are
millimetres on paper. A star marks what the dialog keeps under Advanced.
"""


def reference():
    start_plugin()
    provider = start_qgis().processingRegistry().providerById("boundarylabeling")
    algorithms = sorted(provider.algorithms(), key=lambda each: ORDER.index(each.name()))
    inputs = {
        each.name(): {p.name(): p for p in each.parameterDefinitions() if not p.isDestination()}
        for each in algorithms
    }
    shared = {name: p for name, p in inputs["labelextent"].items() if name in inputs["labellayoutmap"]}

    parts = [HEAD]
    for algorithm in algorithms:
        own = inputs[algorithm.name()]
        lacks = ", ".join(f"`{name}`" for name in shared if name not in own)
        parts += [
            f"## {algorithm.displayName()}: `{algorithm.name()}`\n",
            f"{algorithm.shortDescription()}\nIt takes the [shared parameters](#shared-parameters)"
            + (f", apart from {lacks}," if lacks else "")
            + " and these:\n",
            parameter_table(p for name, p in own.items() if name not in shared),
        ]
    parts += [
        "## Shared parameters\n",
        parameter_table(shared.values()),
        "## Outputs\n",
        output_table(algorithms),
    ]
    return "\n".join(parts)


def parameter_table(parameters):
    rows = [
        (
            f"`{p.name()}`" + "\\*" * bool(p.flags() & Flag.FlagAdvanced),
            p.description(),
            kind(p),
            default(p),
            p.help(),
        )
        for p in parameters
    ]
    return table(("Name", "In the dialog", "Value", "Default", "Meaning"), rows)


def output_table(algorithms):
    rows = []
    for output in algorithms[0].outputDefinitions():
        layer = algorithms[0].parameterDefinition(output.name())
        lacking = [
            f"Not in `{each.name()}`." for each in algorithms if not each.outputDefinition(output.name())
        ]
        optional = ["Optional."] if layer and layer.flags() & Flag.FlagOptional else []
        meaning = " ".join(
            [*optional, layer.help() if layer else "A number, for models and scripts.", *lacking]
        )
        rows.append((f"`{output.name()}`", output.description(), meaning))
    return table(("Name", "In the dialog", "Meaning"), rows)


def kind(parameter):
    if parameter.type() == "enum":
        options = ", ".join(f"{index} {option.lower()}" for index, option in enumerate(parameter.options()))
        return f"any of {options}" if parameter.allowMultiple() else options
    if parameter.type() == "number":
        return f"{parameter.minimum():g} to {parameter.maximum():g}"
    return KINDS.get(parameter.type(), parameter.type())


def default(parameter):
    value = parameter.defaultValue()
    if value is None or value == "":
        return "none" if parameter.flags() & Flag.FlagOptional else "required"
    if isinstance(value, QColor):
        return f"`{value.name()}`"
    return ",".join(map(str, value)) if isinstance(value, list) else str(value).lower()


def table(head, rows):
    lines = [head, ["---"] * len(head), *rows]
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |\n" for line in lines)


if __name__ == "__main__":
    print(reference(), end="")
