"""Has IfcOpenShell write three buildings into a folder: author.py FOLDER. Lengths here are metres."""

import math
import sys
from pathlib import Path
from typing import Any, Optional, Sequence

import ifcopenshell
import numpy as np
from ifcopenshell.api import aggregate, context, feature, geometry, owner, project, pset, root, spatial, unit
from ifcopenshell.util.unit import calculate_unit_scale

Entity = Any
Point = tuple[float, float]
Outline = Sequence[Point]


def rectangle(x0: float, y0: float, x1: float, y1: float) -> Outline:
    return [(x0, y0), (x1, y0), (x1, y1), (x0, y1)]


def placement(x: float, y: float, z: float, degrees: float = 0) -> Any:
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return np.array([[cos, -sin, 0, x], [sin, cos, 0, y], [0, 0, 1, z], [0, 0, 0, 1]])


class Model:
    """A building on a site. Products go on the storey that was added last."""

    def __init__(self, schema: str, length: str, site: Any) -> None:
        self.file = project.create_file(version=schema)
        if schema == "IFC2X3":  # it needs an author
            owner.add_person_and_organisation(self.file, owner.add_person(self.file), owner.add_organisation(self.file))
            owner.add_application(self.file)
        whole = root.create_entity(self.file, "IfcProject", name="test")
        if length == "foot":
            unit.assign_unit(self.file, [unit.add_conversion_based_unit(self.file, name=length)])
        else:
            unit.assign_unit(self.file, [unit.add_si_unit(self.file, "LENGTHUNIT", "MILLI" if length == "mm" else None)])
        self.scale: float = calculate_unit_scale(self.file)
        self.body = context.add_context(self.file, "Model", "Body", "MODEL_VIEW", parent=context.add_context(self.file, "Model"))
        self.site = site
        self.building = root.create_entity(self.file, "IfcBuilding")
        aggregate.assign_object(self.file, [self.building], whole)
        geometry.edit_object_placement(self.file, self.building, site)
        self.z = 0.0

    def storey(self, name: str, z: float) -> None:
        self.z = z
        self.container = root.create_entity(self.file, "IfcBuildingStorey", name=name)
        self.container.Elevation = z / self.scale
        aggregate.assign_object(self.file, [self.container], self.building)
        geometry.edit_object_placement(self.file, self.container, self.site @ placement(0, 0, z))

    def add(self, kind: str, name: str, shape: Entity, at: Any, whole: Entity = None, predefined: Optional[str] = None) -> Entity:
        product = root.create_entity(self.file, kind, name=name, predefined_type=predefined)
        if whole or kind == "IfcSpace":
            aggregate.assign_object(self.file, [product], whole or self.container)
        elif kind != "IfcOpeningElement":
            spatial.assign_container(self.file, [product], self.container)
        geometry.edit_object_placement(self.file, product, self.site @ placement(0, 0, self.z) @ at)
        if shape:
            geometry.assign_representation(self.file, product, shape)
        return product

    def prism(self, kind: str, name: str, outline: Outline, low: float, high: float, **more: Any) -> Entity:
        shape = geometry.add_slab_representation(self.file, self.body, depth=high - low, polyline=[*outline, outline[0]])
        return self.add(kind, name, shape, placement(0, 0, low), **more)

    def mesh(self, kind: str, name: str, blocks: Sequence[tuple[Outline, Sequence[float]]], **more: Any) -> Entity:
        """Each block is an outline with the heights of its corners, and is 0.15 m thick."""
        vertices: list[tuple[float, float, float]] = []
        faces: list[list[int]] = []
        for outline, heights in blocks:
            start, n = len(vertices), len(outline)
            vertices += [(x, y, z - drop) for drop in (0, 0.15) for (x, y), z in zip(outline, heights)]
            faces += [[start + k for k in range(n)], [start + 2 * n - 1 - k for k in range(n)]]
            faces += [[start + k, start + n + k, start + n + (k + 1) % n, start + (k + 1) % n] for k in range(n)]
        shape = geometry.add_mesh_representation(self.file, self.body, vertices=[vertices], faces=[faces])
        return self.add(kind, name, shape, placement(0, 0, 0), **more)

    def steps(self, kind: str, name: str, treads: Sequence[Outline], first: int, riser: float, **more: Any) -> Entity:
        return self.mesh(kind, name, [(tread, [(first + k) * riser] * len(tread)) for k, tread in enumerate(treads)], **more)

    def wall(self, start: Point, end: Point, height: float = 2.8) -> Entity:
        """It is 0.2 m thick, to the right of its line."""
        shape = geometry.add_wall_representation(self.file, self.body, length=math.dist(start, end), height=height, thickness=0.2, offset=-0.2)
        return self.add("IfcWall", "wall", shape, placement(*start, 0, math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))))

    def walls(self, x: float, y: float, height: float = 2.8) -> list[Entity]:
        """South, east, north and west, round an inside from (0, 0) to (x, y)."""
        sides = [((-0.2, 0.0), (x + 0.2, 0.0)), ((x, 0.0), (x, y)), ((x + 0.2, y), (-0.2, y)), ((0.0, y), (0.0, 0.0))]
        return [self.wall(start, end, height) for start, end in sides]

    def cut(self, host: Entity, at: Any, outline: Outline, height: float) -> Entity:
        shape = geometry.add_slab_representation(self.file, self.body, depth=height, polyline=[*outline, outline[0]])
        opening = self.add("IfcOpeningElement", "opening", shape, at)
        feature.add_feature(self.file, opening, host)
        return opening

    def door(self, name: str, host: Entity, at: Any, width: float, whole: Entity = None) -> Entity:
        if self.file.schema == "IFC2X3":  # for which IfcOpenShell draws no doors
            shape = geometry.add_wall_representation(self.file, self.body, length=width, height=2.1, thickness=0.04)
        else:
            shape = geometry.add_door_representation(self.file, context=self.body, overall_height=2.1 / self.scale, overall_width=width / self.scale)
        door = self.add("IfcDoor", name, shape, at, whole)
        door.OverallWidth, door.OverallHeight = width / self.scale, 2.1 / self.scale
        if host:
            feature.add_filling(self.file, self.cut(host, at, rectangle(0, -0.6, width, 0.6), 2.1), door)
        return door

    def railing(self, path: Sequence[Point]) -> None:
        points = np.array([(x, y, 1.0) for x, y in path]) / self.scale
        sizes = {"support_spacing": 1.0, "railing_diameter": 0.05, "clear_width": 0.04, "height": 1.0}
        in_units = {key: size / self.scale for key, size in sizes.items()}
        shape = geometry.add_railing_representation(self.file, context=self.body, railing_path=points, unit_scale=self.scale, **in_units)
        self.add("IfcRailing", "railing", shape, placement(0, 0, 0))


def office() -> Model:
    """Three storeys round an atrium, with an L-shaped stair and a door in a curtain wall. Turned, on map coordinates, in millimetres."""
    m = Model("IFC4X3", "mm", placement(432_100, 5_712_300, 112, 33))
    for number in range(3):
        m.storey(f"Level {number}", 3.0 * number)
        slab = m.prism("IfcSlab", "slab", rectangle(-0.2, -0.2, 20.2, 12.2), -0.2, 0)
        south = m.walls(20, 12)[0]
        partition = m.wall((14, 0), (14, 12))
        m.door(f"meeting {number}", partition, placement(14.1, 2, 0, 90), 1.0)
        m.prism("IfcSpace", f"Office {number}", rectangle(0, 0, 14, 12), 0, 2.8)
        m.prism("IfcSpace", f"Meeting {number}", rectangle(14.2, 0, 20, 12), 0, 2.8)
        disc = m.file.createIfcCircleProfileDef("AREA", Radius=0.25 / m.scale)
        m.add("IfcColumn", "column", geometry.add_profile_representation(m.file, m.body, disc, depth=2.8), placement(12, 2, 0))
        if number == 0:
            m.cut(south, placement(0, 0, 0), rectangle(4, -0.5, 10, 0.5), 2.6)
            curtain = m.add("IfcCurtainWall", "front", None, placement(0, 0, 0))
            for start, end in ((4, 6), (7.8, 10)):
                m.prism("IfcPlate", "pane", rectangle(start, -0.11, end, -0.09), 0, 2.6, whole=curtain)
            m.door("entrance", None, placement(6, -0.125, 0), 1.8, whole=curtain)
        else:
            m.cut(slab, placement(0, 0, -0.5), rectangle(7, 4, 11, 8), 1)
            m.railing([(7, 4), (11, 4), (11, 8), (7, 8), (7, 4.05)])
            m.cut(slab, placement(0, 0, -0.5), [(0, 12), (0, 8.84), (1.2, 8.84), (1.2, 10.8), (3.16, 10.8), (3.16, 12)], 1)
        if number < 2:
            stair = m.add("IfcStair", f"stair {number}", None, placement(0, 0, 0))
            m.steps("IfcStairFlight", "lower", [rectangle(0, 8.84 + 0.28 * k, 1.2, 9.12 + 0.28 * k) for k in range(7)], 1, 3 / 16, whole=stair)
            m.prism("IfcSlab", "landing", rectangle(0, 10.8, 1.2, 12), 1.35, 1.5, whole=stair, predefined="LANDING")
            m.steps("IfcStairFlight", "upper", [rectangle(1.2 + 0.28 * k, 10.8, 1.48 + 0.28 * k, 12) for k in range(7)], 9, 3 / 16, whole=stair)
    m.prism("IfcSlab", "roof", rectangle(-0.2, -0.2, 20.2, 12.2), 2.8, 3, predefined="ROOF")
    return m


def house() -> Model:
    """Two storeys with a stair that winds through a half turn, as one mesh. In feet."""
    m = Model("IFC2X3", "foot", placement(-40, 25, 0, -110))
    m.storey("Ground floor", 0)
    m.prism("IfcSlab", "slab", rectangle(-0.2, -0.2, 9.2, 7.2), -0.2, 0)
    front = m.door("front", m.walls(9, 7)[0], placement(1, -0.1, 0), 1.1)
    pset.edit_pset(m.file, pset.add_pset(m.file, front, "Access"), properties={"ClearWidth": m.file.createIfcLengthMeasure(0.93 / m.scale)})
    m.prism("IfcSpace", "Living", rectangle(0, 0, 9, 4), 0, 2.6)
    m.prism("IfcSpace", "Kitchen", rectangle(0, 4, 9, 7), 0, 2.6)
    rim = [(8, 5), (8.577, 5), (9, 5), (9, 5.423), (9, 6), (9, 6.577), (9, 7), (8.577, 7), (8, 7)]
    winders = [[(8.0, 6.0), *rim[start:end]] for start, end in ((0, 2), (1, 4), (3, 5), (4, 6), (5, 8), (7, 9))]
    lower = [rectangle(7 + 0.25 * k, 5, 7.25 + 0.25 * k, 6) for k in range(4)]
    upper = [rectangle(7.75 - 0.25 * k, 6, 8 - 0.25 * k, 7) for k in range(4)]
    m.steps("IfcStair", "stair", [*lower, *winders, *upper], 1, 2.8 / 15)
    m.storey("First floor", 2.8)
    m.cut(m.prism("IfcSlab", "slab", rectangle(-0.2, -0.2, 9.2, 7.2), -0.2, 0), placement(0, 0, -0.5), rectangle(7, 5, 9, 7), 1)
    m.walls(9, 7)
    m.door("bedroom", m.wall((4, 0), (4, 7)), placement(4.1, 3, 0, 90), 0.9)
    m.prism("IfcSpace", "Bedroom", rectangle(0, 0, 4, 7), 0, 2.5)
    m.prism("IfcSpace", "Hall", rectangle(4.2, 0, 9, 7), 0, 2.5)
    return m


def hall() -> Model:
    """No spaces: a hall with a ramp to a stage, and a spiral stair to a gallery."""
    m = Model("IFC4", "m", placement(0, 0, 0, 12))
    m.storey("Hall", 0)
    m.prism("IfcSlab", "raft", rectangle(-0.5, -0.5, 24.5, 10.5), -0.7, -0.3, predefined="BASESLAB")
    m.prism("IfcSlab", "screed", rectangle(-0.2, -0.2, 24.2, 10.2), -0.1, 0)
    south, _, north, _ = m.walls(24, 10, 6)
    m.door("south", south, placement(8, -0.1, 0), 1.6)
    m.door("north", north, placement(9.2, 10.1, 0, 180), 1.2)
    m.prism("IfcSlab", "stage", rectangle(19, 0, 24, 10), 0.4, 0.6)
    m.mesh("IfcRamp", "ramp", [(rectangle(11.8, 0, 19, 1.5), [0, 0.6, 0.6, 0])])
    m.prism("IfcSlab", "gallery", rectangle(0, 0, 4, 10), 2.8, 3)

    def at(radius: float, step: int) -> Point:
        angle = math.radians(180 + 18 * step)
        return 5.5 + radius * math.cos(angle), 5 + radius * math.sin(angle)

    m.steps("IfcStair", "spiral", [[at(0.3, k), at(1.4, k), at(1.4, k + 1), at(0.3, k + 1)] for k in range(15)], 1, 3 / 16)
    m.prism("IfcSlab", "bridge", rectangle(4, 5.3, 5.5, 6.4), 2.8, 3)
    m.prism("IfcSlab", "roof", rectangle(-0.2, -0.2, 24.2, 10.2), 6, 6.2)
    return m


if __name__ == "__main__":
    for build in (office, house, hall):
        model: ifcopenshell.file = build().file
        model.write(str(Path(sys.argv[1], build.__name__ + ".ifc")))
