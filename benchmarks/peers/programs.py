"""Runs funis and its peers, each as a whole process, and reads one result's history from each."""
import csv
import json
import math
import os
import shutil
import subprocess
from dataclasses import dataclass
from pathlib import Path

INTERVAL = 0.1  # s, between the values of a history


@dataclass(frozen=True)
class Setting:
    elements: int
    step: float  # s


@dataclass(frozen=True)
class Outcome:
    history: list[float]
    whole: float  # s of processor time
    stepping: float  # s of that


@dataclass(frozen=True)
class Drum:
    """As in benchmarks/drum.json, with 1 kg for each metre."""
    long_side: float  # m
    duration: float  # s
    short_side: float = 1.5
    radius: float = 1.0
    friction: float = 0.1

    @property
    def length(self) -> float:
        return self.short_side + math.pi * self.radius + self.long_side


def run_process(command: list[str]) -> tuple[str, float]:
    """What it printed, which is nothing if it failed, and its processor time."""
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True,
                          env=dict(os.environ, OMP_NUM_THREADS="1")) as process:
        assert process.stdout
        printed = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    return printed if status == 0 else "", usage.ru_utime + usage.ru_stime


def run_peer(command: list[str]) -> Outcome:
    printed, seconds = run_process(command)
    try:
        *history, stepping = map(float, printed.split())
    except ValueError:  # it failed, or printed a complaint among its numbers
        return Outcome([], seconds, math.nan)
    return Outcome(history, seconds, stepping)


def run_funis(build: Path, model: str, overrides: dict[str, object], result: str) -> Outcome:
    folder = build / "peers" / "results"
    shutil.rmtree(folder, ignore_errors=True)
    command = [str(build / "funis"), "run", model, "-o", str(folder)]
    overrides = overrides | {"simulation.frame_interval": 0, "simulation.output_interval": INTERVAL}
    for key, value in overrides.items():
        command += ["--set", f"{key}={json.dumps(value)}"]
    printed, seconds = run_process(command)
    if not printed:
        return Outcome([], seconds, math.nan)
    with open(folder / "history.csv", encoding="utf-8") as table:
        history = [float(row[result]) for row in csv.DictReader(table)]
    summary = json.loads((folder / "summary.json").read_text(encoding="utf-8"))
    return Outcome(history, seconds, summary["solver"]["stepping_seconds"])


def funis_span(build: Path, setting: Setting) -> Outcome:
    return run_funis(build, "models/shaken-span.json",
                     {"ropes.span.elements": setting.elements, "simulation.step": setting.step},
                     "ropes.span.tension_max")


def chrono_span(build: Path, setting: Setting) -> Outcome:
    return run_peer([str(build / "peers/env/bin/python"), "benchmarks/peers/chrono_span.py",
                     str(setting.elements), str(setting.step)])


def funis_drum(build: Path, drum: Drum, setting: Setting) -> Outcome:
    return run_funis(build, "benchmarks/drum.json",
                     {"points.long.at": [drum.radius, 0, -drum.long_side],
                      "ropes.rope.length": drum.length, "ropes.rope.elements": setting.elements,
                      "simulation.duration": drum.duration, "simulation.step": setting.step},
                     "points.long.position.z")


def lay_links(drum: Drum, count: int) -> list[tuple[float, float]]:
    """The joints (x, z) of equal links, from the short end. Those on the drum touch it with their
    middles, as any other polygon would leave slack."""
    link = drum.length / count
    reach = math.hypot(drum.radius, link / 2)
    turn = 2 * math.atan(link / 2 / drum.radius)
    hanging = round(drum.short_side / link)
    angle = (hanging * link - drum.short_side) / link * turn
    x, z = -reach * math.cos(angle), reach * math.sin(angle)
    joints = [(x, z - link * (hanging - index)) for index in range(hanging + 1)]
    while angle < math.pi - turn / 2:
        angle += turn
        joints.append((-reach * math.cos(angle), reach * math.sin(angle)))
    x, z = joints[-1]
    return joints + [(x, z - link * index) for index in range(1, count + 2 - len(joints))]


def mujoco_model(drum: Drum, setting: Setting) -> str:
    """Capsules on hinges in one plane, which is the cheapest rope that MuJoCo can have.

    Elliptic cones with a high impratio are what its manual advises against creep.
    """
    thickness = 0.002
    joints = lay_links(drum, setting.elements)
    bodies = ""
    offset = joints[0]
    for index, (tail, head) in enumerate(zip(joints, joints[1:])):
        slides = '<joint type="slide" axis="1 0 0"/><joint type="slide" axis="0 0 1"/>'
        bodies += f'<body pos="{offset[0]} 0 {offset[1]}">{slides if index == 0 else ""}'
        offset = (head[0] - tail[0], head[1] - tail[1])
        bodies += (f'<joint axis="0 1 0"/><geom type="capsule" size="{thickness}" conaffinity="0" '
                   f'fromto="0 0 0 {offset[0]} 0 {offset[1]}" '
                   f'mass="{drum.length / setting.elements}"/>')
    return f"""<mujoco>
  <option timestep="{setting.step}" integrator="implicitfast" cone="elliptic" impratio="100"/>
  <size memory="1M"/>
  <default><geom friction="{drum.friction}" solref="{2 * setting.step} 1"/></default>
  <worldbody>
    <geom type="capsule" size="{drum.radius - thickness}" fromto="0 -1 0 0 1 0" contype="0"/>
    {bodies}<site pos="{offset[0]} 0 {offset[1]}"/>{"</body>" * setting.elements}
  </worldbody>
</mujoco>"""


def mujoco_drum(build: Path, drum: Drum, setting: Setting) -> Outcome:
    model = build / "peers" / "drum.xml"
    model.write_text(mujoco_model(drum, setting), encoding="utf-8")
    return run_peer([str(build / "peers/mujoco_drum"), str(model), str(drum.duration),
                     str(INTERVAL)])
