"""Extracts the plugin's texts for translators, and compiles their work. Usage: translations.py FOLDER

To start a language, copy boundary_labeling.ts to boundary_labeling_<code>.ts, and edit it in Qt Linguist.
"""

import ast
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

ROOT = Path(__file__).resolve().parent.parent
CONTEXT = "BoundaryLabeling"


def texts():
    """Every text that the plugin passes to tr(), in the order of the source."""
    found = {}
    for path in sorted((ROOT / "plugin").rglob("*.py")):
        nodes = ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        calls = [
            node for node in nodes if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "tr"
        ]
        for call in sorted(calls, key=lambda call: (call.lineno, call.col_offset)):
            if not isinstance(call.args[0], ast.Constant):
                raise ValueError(
                    f"{path}:{call.lineno}: tr() needs a literal text, or it cannot be translated"
                )
            found[call.args[0].value] = None
    return list(found)


def update(path, sources):
    """Rewrite a .ts file with today's texts, keeping the translations of those that remain."""
    root = ElementTree.parse(path).getroot() if path.exists() else ElementTree.Element("TS", version="2.1")
    earlier = {message.findtext("source"): message for message in root.iter("message")}
    root[:] = []
    context = ElementTree.SubElement(root, "context")
    ElementTree.SubElement(context, "name").text = CONTEXT
    for source in sources:
        if source not in earlier:
            earlier[source] = ElementTree.Element("message")
            ElementTree.SubElement(earlier[source], "source").text = source
            ElementTree.SubElement(earlier[source], "translation", type="unfinished")
        context.append(earlier[source])
    ElementTree.indent(root)
    path.write_bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True) + b"\n")


def main(folder):
    folder.mkdir(parents=True, exist_ok=True)
    sources = texts()
    update(folder / "boundary_labeling.ts", sources)
    for path in sorted(folder.glob("boundary_labeling_*.ts")):
        update(path, sources)
        subprocess.run(["/usr/lib/qt5/bin/lrelease", str(path)], check=True)
    print(f"Extracted {len(sources)} texts.")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
