"""Prints an adapter's connectivity as JSON, as kiutils and kinparse read it.

Usage: read_adapter.py SCHEMATIC NETLIST. The schematic's nets are found from its
geometry alone: a pin joins a wire, and a wire a label, where their ends meet.
"""

import json
import sys

from kinparse import parse_netlist
from kiutils.schematic import Schematic


def spot(x, y):
    return round(x, 2), round(y, 2)


def read_schematic(path):
    sheet = Schematic.from_file(path)
    library = {symbol.libId: symbol for symbol in sheet.libSymbols}
    labels = {spot(it.position.X, it.position.Y): it.text for it in sheet.globalLabels}
    crosses = {spot(it.position.X, it.position.Y) for it in sheet.noConnects}
    far_end = {}
    for wire in sheet.graphicalItems:
        a, b = (spot(point.X, point.Y) for point in wire.points)
        assert a not in far_end and b not in far_end, f"wires touch at {a} or {b}"
        far_end[a], far_end[b] = b, a
    parts = {}
    for part in sheet.schematicSymbols:
        fields = {field.key: field.value for field in part.properties}
        pins, names = {}, {}
        for pin in library[part.libId].units[0].pins:
            x, y = part.position.X + pin.position.X, part.position.Y - pin.position.Y
            names[pin.number] = pin.name
            if spot(x, y) not in crosses:
                pins[pin.number] = labels[far_end[spot(x, y)]]
        parts[fields["Reference"]] = {
            "value": fields["Value"],
            "footprint": fields["Footprint"],
            "pins": pins,
            "names": names,
        }
    return parts


def read_netlist(path):
    netlist = parse_netlist(path)
    parts = {
        part.ref: {"value": part.value, "footprint": part.footprint, "pins": {}}
        for part in netlist.parts
    }
    for net in netlist.nets:
        for pin in net.pins:
            parts[pin.ref]["pins"][pin.num] = net.name
    return parts


print(json.dumps([read_schematic(sys.argv[1]), read_netlist(sys.argv[2])]))
