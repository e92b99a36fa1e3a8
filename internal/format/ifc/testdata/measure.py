"""Prints as JSON what IfcOpenShell finds in a model: measure.py FILE. Lengths are metres."""

import json
import sys
from typing import Any

import ifcopenshell
import ifcopenshell.geom
import numpy as np
import shapely
from ifcopenshell.util.element import get_aggregate, get_psets, get_type
from ifcopenshell.util.unit import calculate_unit_scale

SETTINGS = ifcopenshell.geom.settings()
SETTINGS.set("use-world-coords", True)


def triangles(product: Any) -> Any:
    shape = ifcopenshell.geom.create_shape(SETTINGS, product)
    return np.array(shape.geometry.verts).reshape(-1, 3)[np.array(shape.geometry.faces).reshape(-1, 3)]


def storeys(model: Any) -> list[dict[str, Any]]:
    """Those with spaces, each with the area of their union in plan."""
    spaces: dict[Any, list[Any]] = {}
    for space in model.by_type("IfcSpace"):
        spaces.setdefault(get_aggregate(space), []).append(triangles(space))
    found = []
    for storey, meshes in spaces.items():
        faces = shapely.polygons(np.concatenate(meshes)[:, :, :2])
        area = shapely.union_all(faces[shapely.area(faces) > 1e-6], grid_size=1e-5).area
        found.append({"name": storey.Name, "z": float(np.median([mesh[:, :, 2].min() for mesh in meshes])), "area": area})
    return found


def clear_width(door: Any, scale: float) -> float:
    """The stated one, or else the overall width less two linings, which are 5 cm unless the door's type gives them."""
    for properties in get_psets(door).values():
        if "ClearWidth" in properties:
            return float(properties["ClearWidth"] * scale)
    sets = getattr(get_type(door), "HasPropertySets", None) or []
    linings = [s.LiningThickness * scale for s in sets if s.is_a("IfcDoorLiningProperties") and s.LiningThickness]
    return float(door.OverallWidth * scale - 2 * (linings or [0.05])[0])


def doors(model: Any) -> list[dict[str, Any]]:
    """Each with the middle of its opening in plan, or else of its body, and its sill."""
    found = []
    for door in model.by_type("IfcDoor"):
        points = triangles(door.FillsVoids[0].RelatingOpeningElement if door.FillsVoids else door).reshape(-1, 3)
        low, high = points.min(axis=0), points.max(axis=0)
        middle = (low + high) / 2
        found.append({"name": door.Name, "x": middle[0], "y": middle[1], "z": low[2], "width": clear_width(door, calculate_unit_scale(model))})
    return found


if __name__ == "__main__":
    opened = ifcopenshell.open(sys.argv[1])
    print(json.dumps({"storeys": storeys(opened), "doors": doors(opened)}))
