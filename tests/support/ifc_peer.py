"""Reads the spaces of a model with IfcOpenShell, the yardstick for a benchmark.

    ifc_peer.py FILE ROUNDS   How many spaces it made a mesh of, and the seconds that its quickest round took.
"""

import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

ifcopenshell = import_module("ifcopenshell")
geom = import_module("ifcopenshell.geom")


def mesh_spaces(path: Path) -> int:
    model = ifcopenshell.open(str(path))
    settings = geom.settings()
    settings.set("use-world-coords", True)
    spaces = [space for space in model.by_type("IfcSpace") if space.Representation]
    return len([geom.create_shape(settings, space) for space in spaces])


def timed(path: Path) -> tuple[float, int]:
    began = time.perf_counter()
    spaces = mesh_spaces(path)
    return time.perf_counter() - began, spaces


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        # It knows IFC 4.3 only by the name of its second addendum.
        copy = Path(folder) / "model.ifc"
        copy.write_bytes(Path(sys.argv[1]).read_bytes().replace(b"('IFC4X3')", b"('IFC4X3_ADD2')", 1))
        seconds, spaces = min(timed(copy) for _ in range(int(sys.argv[2])))
    print(spaces, seconds)


if __name__ == "__main__":
    main()
