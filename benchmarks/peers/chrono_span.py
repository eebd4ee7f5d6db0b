"""Chrono's side of the shaken span, with ANCF cable elements.

Usage: chrono_span.py ELEMENTS STEP
Prints the greater of the tensions at the ends every 0.1 s, and last the time spent stepping.
"""
import importlib
import math
import sys
import time
from typing import Any

# Imported by name, so that the linters need no Chrono.
chrono: Any = importlib.import_module("pychrono.core")
fea: Any = importlib.import_module("pychrono.fea")

# As in models/shaken-span.json.
SPAN, LENGTH, STIFFNESS, MASS, GRAVITY = 300.0, 301.0, 1e8, 5.56, 9.81
DURATION, INTERVAL = 10.0, 0.1
WEIGHT = MASS * GRAVITY


def catenary(pull: float, along: float) -> tuple[Any, Any]:
    """The place and its derivative at an unstretched distance, under a level tension."""
    first, lift = -WEIGHT * LENGTH / 2, WEIGHT * (along - LENGTH / 2)
    tension = math.hypot(pull, lift)
    x = pull * along / STIFFNESS
    x += pull / WEIGHT * (math.asinh(lift / pull) - math.asinh(first / pull))
    z = (first + lift) / 2 * along / STIFFNESS + (tension - math.hypot(pull, first)) / WEIGHT
    scale = 1 / STIFFNESS + 1 / tension
    return chrono.ChVector3d(x, 0, z), chrono.ChVector3d(pull * scale, 0, lift * scale)


def level_tension() -> float:
    low, high = 1e3, 1e6
    for _ in range(60):
        middle = (low + high) / 2
        low, high = (middle, high) if catenary(middle, LENGTH)[0].x < SPAN else (low, middle)
    return low


def add_cable(system: Any, count: int) -> list[Any]:
    """Lays it straight, which gives the elements their unstretched lengths."""
    section = fea.ChBeamSectionCable()
    section.SetDiameter(0.03)
    section.SetYoungModulus(STIFFNESS / section.GetArea())
    section.SetDensity(MASS / section.GetArea())
    section.SetInertia(1e-14)
    section.SetRayleighDamping(0)
    mesh = fea.ChMesh()
    nodes = [fea.ChNodeFEAxyzD(chrono.ChVector3d(LENGTH * index / count, 0, 0),
                               chrono.ChVector3d(1, 0, 0)) for index in range(count + 1)]
    for node in nodes:
        mesh.AddNode(node)
    for tail, head in zip(nodes, nodes[1:]):
        element = fea.ChElementCableANCF()
        element.SetNodes(tail, head)
        element.SetSection(section)
        mesh.AddElement(element)
    system.Add(mesh)
    system.Setup()
    system.Update()
    pull = level_tension()
    for index, node in enumerate(nodes):
        place, slope = catenary(pull, LENGTH * index / count)
        node.SetPos(place)
        node.SetSlope1(slope)
    return nodes


def add_pin(system: Any, node: Any) -> tuple[Any, Any]:
    support = chrono.ChBody()
    support.SetFixed(True)
    support.SetPos(node.GetPos())
    system.Add(support)
    pin = fea.ChLinkNodeFrame()
    pin.Initialize(node, support)
    system.Add(pin)
    return support, pin


def choose_scheme(system: Any) -> Any:
    solver = chrono.ChSolverSparseLU()
    solver.LockSparsityPattern(True)
    system.SetSolver(solver)
    scheme = chrono.ChTimestepperHHT(system)
    scheme.SetAlpha(-0.2)
    scheme.SetStepControl(False)
    scheme.SetMaxIters(20)
    scheme.SetAbsTolerances(1e-2, 1.0)
    system.SetTimestepper(scheme)
    return scheme


def main() -> None:
    count, step = int(sys.argv[1]), float(sys.argv[2])
    system = chrono.ChSystemSMC()
    system.SetNumThreads(1, 1, 1)
    system.SetGravitationalAcceleration(chrono.ChVector3d(0, 0, -GRAVITY))
    nodes = add_cable(system, count)
    _, still_pin = add_pin(system, nodes[0])
    shaker, shaken_pin = add_pin(system, nodes[-1])
    choose_scheme(system)
    print(math.hypot(level_tension(), WEIGHT * LENGTH / 2))
    start = time.process_time()
    for number in range(1, round(DURATION / step) + 1):
        shaker.SetPos(chrono.ChVector3d(SPAN, 0, 0.1 * (1 - math.cos(math.pi * number * step))))
        system.DoStepDynamics(step)
        if number % round(INTERVAL / step) == 0:
            print(max(pin.GetReactionOnNode().Length() for pin in (still_pin, shaken_pin)))
    print(time.process_time() - start)


if __name__ == "__main__":
    main()
